package io.hdfsentropy.datanode.probe;

import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.support.host.UncachedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** The hardware under one data directory, as a probe needs it. */
public interface Device {
  /** How many physical disks it has. */
  int disks();

  /** The kernel splits a longer read into requests of this size or less. */
  long maxRequestBytes();

  DiskCounters counters() throws IOException;

  UncachedReader open(Path file);

  long nanoTime();

  /** Waits, and throws if the DataNode stops meanwhile. */
  void pause(Duration time) throws InterruptedException;
}
