package io.hdfsentropy.support.host;

import java.io.Closeable;
import java.io.IOException;

/** Reads a file from its device, past the page cache, and discards the bytes. */
public interface UncachedReader extends Closeable {
  /**
   * Positions and lengths must be multiples of this, which any file system's block size divides.
   */
  int ALIGNMENT = 64 << 10;

  /** Reads a stretch of the file, and returns its length, which is less at the end of the file. */
  long read(long position, long bytes) throws IOException, InterruptedException;

  /**
   * A stretch so long that the cost of a call does not count, for a caller that reads on and on.
   */
  long stretchBytes();
}
