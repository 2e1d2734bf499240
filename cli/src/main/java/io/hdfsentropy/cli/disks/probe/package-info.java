/** Measures the disks of this host. */
package io.hdfsentropy.cli.disks.probe;
