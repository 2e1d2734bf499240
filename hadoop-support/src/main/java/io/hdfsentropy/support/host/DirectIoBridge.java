package io.hdfsentropy.support.host;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Queue;

/** Reads with O_DIRECT, which Java has from version 10. */
final class DirectIoBridge implements UncachedReader {
  private static final int REQUEST_BYTES = 4 << 20;

  private final FileChannel channel;
  private final ByteBuffer buffer;
  private final Queue<ByteBuffer> spareBuffers;

  private DirectIoBridge(FileChannel channel, ByteBuffer buffer, Queue<ByteBuffer> spareBuffers) {
    this.channel = channel;
    this.buffer = buffer;
    this.spareBuffers = spareBuffers;
  }

  /** Opens the file with O_DIRECT; empty if the JVM or the file system cannot do that. */
  static Optional<UncachedReader> open(Path file, Queue<ByteBuffer> spareBuffers) {
    ByteBuffer buffer = spareBuffers.poll();
    try {
      OpenOption direct =
          (OpenOption)
              Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
      buffer = buffer == null ? alignedBuffer() : buffer;
      return Optional.of(
          new DirectIoBridge(
              FileChannel.open(file, StandardOpenOption.READ, direct), buffer, spareBuffers));
    } catch (ReflectiveOperationException | UnsupportedOperationException | IOException e) {
      if (buffer != null) {
        spareBuffers.add(buffer);
      }
      return Optional.empty();
    }
  }

  @Override
  public long read(long position, long bytes) throws IOException {
    long done = 0;
    // A short read is the end of the file, and a further one would not be aligned.
    do {
      buffer.clear();
      buffer.limit((int) Math.min(REQUEST_BYTES, bytes - done));
      done += Math.max(0, channel.read(buffer, position + done));
    } while (done < bytes && !buffer.hasRemaining());
    return done;
  }

  @Override
  public long stretchBytes() {
    return REQUEST_BYTES;
  }

  @Override
  public void close() throws IOException {
    spareBuffers.add(buffer);
    channel.close();
  }

  private static ByteBuffer alignedBuffer() throws ReflectiveOperationException {
    return (ByteBuffer)
        ByteBuffer.class
            .getMethod("alignedSlice", int.class)
            .invoke(ByteBuffer.allocateDirect(REQUEST_BYTES + ALIGNMENT), ALIGNMENT);
  }
}
