/** {@code hdfs entropy disks}: check, import and probe. */
package io.hdfsentropy.cli.disks;
