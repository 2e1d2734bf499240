/** The main classes of {@code hdfs entropy}. Each group of commands has a subpackage. */
package io.hdfsentropy.cli;
