package io.hdfsentropy.cli.disks.probe;

import java.io.Closeable;
import java.io.IOException;

/** Reads a file from its device, past the page cache. */
interface UncachedReader extends Closeable {
  /** Reads the next stretch of the file and returns its length, which is 0 at the end. */
  long readMore() throws IOException, InterruptedException;
}
