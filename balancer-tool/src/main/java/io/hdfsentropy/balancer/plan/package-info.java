/** The cluster as a NameNode reports it, with core's plan for each storage type. */
package io.hdfsentropy.balancer.plan;
