/** {@code hdfs entropy plan}. */
package io.hdfsentropy.cli.plan;
