/** Medians. Nothing here knows of HDFS. */
package io.hdfsentropy.core.stats;
