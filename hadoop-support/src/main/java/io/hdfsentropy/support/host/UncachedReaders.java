package io.hdfsentropy.support.host;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Opens files for reading past the page cache, in the best way that this JVM has. Thread-safe. */
public final class UncachedReaders {
  /** Direct buffers are reused, since a JVM that runs short of them stops for a full collection. */
  private final Queue<ByteBuffer> spareBuffers = new ConcurrentLinkedQueue<>();

  public UncachedReader open(Path file) {
    return DirectIoBridge.open(file, spareBuffers).orElseGet(() -> new DdReader("dd", file));
  }
}
