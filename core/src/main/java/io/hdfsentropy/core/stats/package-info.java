/** Medians and regressions. Nothing here knows of HDFS. */
package io.hdfsentropy.core.stats;
