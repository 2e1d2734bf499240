/** What the balancer prints: the progress table, its notes, and the dry run. */
package io.hdfsentropy.balancer.report;
