/** {@code hdfs entropy doctor}. */
package io.hdfsentropy.cli.doctor;
