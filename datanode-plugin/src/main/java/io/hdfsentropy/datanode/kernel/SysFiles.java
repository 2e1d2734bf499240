package io.hdfsentropy.datanode.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads the one-line files of sysfs. */
final class SysFiles {
  /** No file of sysfs is longer than a page. */
  private static final int MAX_BYTES = 4096;

  private SysFiles() {}

  static String read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(ByteStreams.toByteArray(ByteStreams.limit(in, MAX_BYTES)), UTF_8).trim();
    }
  }

  /**
   * Empty if the file is missing, refuses to be read, as that of a link that is down does, or has
   * no number.
   */
  static Optional<Long> number(Path file) {
    return Optional.ofNullable(Longs.tryParse(text(file)));
  }

  /** Empty if the file cannot be read. */
  static String text(Path file) {
    try {
      return read(file);
    } catch (IOException e) {
      return "";
    }
  }
}
