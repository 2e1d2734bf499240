package io.hdfsentropy.support.host;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Fills a file for a read to be timed on, where a disk has no file that would do. */
public final class RandomFile {
  private static final int CHUNK_BYTES = 1 << 20;

  /** Bounds what waits in the page cache, and so how far the last flush can overrun the time. */
  private static final int MAX_UNFLUSHED_BYTES = 32 << 20;

  private RandomFile() {}

  /** Writes to an empty file until the size or the time is reached, and returns its length. */
  public static long fill(Path file, long leastBytes, long maxBytes, Duration time)
      throws IOException {
    Stopwatch watch = Stopwatch.createStarted();
    ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
    long written = 0;
    long flushed = 0;
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      do {
        randomise(chunk);
        while (chunk.hasRemaining()) {
          written += channel.write(chunk);
        }
        // The first flushes come early, since a slow disk may need seconds for a few chunks.
        if (written - flushed >= Math.min(flushed, MAX_UNFLUSHED_BYTES)) {
          channel.force(false);
          flushed = written;
        }
      } while (written + CHUNK_BYTES <= maxBytes
          && (written < leastBytes || watch.elapsed().compareTo(time) < 0));
      channel.force(false);
    }
    return written;
  }

  /** Each chunk gets new random bytes, so no compression or deduplication shrinks the file. */
  private static void randomise(ByteBuffer chunk) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    chunk.clear();
    while (chunk.hasRemaining()) {
      chunk.putLong(random.nextLong());
    }
    chunk.flip();
  }
}
