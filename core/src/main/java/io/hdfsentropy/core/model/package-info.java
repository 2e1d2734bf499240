/** The one description of a cluster, which every decision reads: nodes, disks, rates, replicas. */
package io.hdfsentropy.core.model;
