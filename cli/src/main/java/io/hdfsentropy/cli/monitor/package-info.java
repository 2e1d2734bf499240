/** The commands that ask a NameNode's monitor: status, hot and recovery. */
package io.hdfsentropy.cli.monitor;
