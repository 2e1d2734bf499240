package io.hdfsentropy.cli.disks.probe;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** Reads with O_DIRECT, which Java has from version 10. */
final class DirectIoBridge implements UncachedReader {
  private static final int REQUEST_BYTES = 4 << 20;

  /** The buffer's alignment is a multiple of any file system's block size. */
  private static final int ALIGNMENT = 1 << 20;

  private final FileChannel channel;
  private final ByteBuffer buffer;

  private DirectIoBridge(FileChannel channel, ByteBuffer buffer) {
    this.channel = channel;
    this.buffer = buffer;
  }

  /** Opens the file with O_DIRECT; empty if the JVM or the file system cannot do that. */
  static Optional<UncachedReader> open(Path file) {
    try {
      OpenOption direct =
          (OpenOption)
              Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
      ByteBuffer buffer =
          (ByteBuffer)
              ByteBuffer.class
                  .getMethod("alignedSlice", int.class)
                  .invoke(ByteBuffer.allocateDirect(REQUEST_BYTES + ALIGNMENT), ALIGNMENT);
      return Optional.of(
          new DirectIoBridge(FileChannel.open(file, StandardOpenOption.READ, direct), buffer));
    } catch (ReflectiveOperationException | UnsupportedOperationException | IOException e) {
      return Optional.empty();
    }
  }

  @Override
  public long readMore() throws IOException {
    buffer.clear();
    return Math.max(0, channel.read(buffer));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
