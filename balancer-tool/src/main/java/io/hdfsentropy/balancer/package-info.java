/** The main class of {@code hdfs balancer}, and its loop as a service. */
package io.hdfsentropy.balancer;
