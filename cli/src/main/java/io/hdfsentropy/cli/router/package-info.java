/** {@code hdfs entropy router}: plans new weights, and moves files between nameservices. */
package io.hdfsentropy.cli.router;
