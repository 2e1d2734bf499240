/** Measures the clients' load on the DataNodes for core's pacer. */
package io.hdfsentropy.balancer.pacing;
