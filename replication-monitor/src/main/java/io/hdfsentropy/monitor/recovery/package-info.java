/** Takes blocks from Hadoop's queue and orders their copies. Start at {@link RecoveryLoop}. */
package io.hdfsentropy.monitor.recovery;
