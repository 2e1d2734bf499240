package io.hdfsentropy.support.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Longs;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Reads with dd iflag=direct, for a JVM that has no O_DIRECT. */
final class DdReader implements UncachedReader {
  private static final long REQUEST_BYTES = 4 << 20;

  /** This is enough that starting dd costs little, yet lets it stop soon after the time is up. */
  private static final int REQUESTS_PER_RUN = 32;

  private static final Duration LIMIT_PER_RUN = Duration.ofSeconds(30);

  private final String program;
  private final Path file;

  DdReader(String program, Path file) {
    this.program = program;
    this.file = file;
  }

  @Override
  public long read(long position, long wanted) throws IOException, InterruptedException {
    long bytes = Longs.constrainToRange(Files.size(file) - position, 0, wanted);
    if (bytes > 0) {
      try {
        runDd(position, wanted);
      } catch (IOException e) {
        throw new IOException(
            "neither Java nor dd can read past the page cache here: " + UserText.causeOf(e), e);
      }
    }
    return bytes;
  }

  @Override
  public long stretchBytes() {
    return REQUESTS_PER_RUN * REQUEST_BYTES;
  }

  @Override
  public void close() {}

  private void runDd(long position, long bytes) throws IOException, InterruptedException {
    Subprocess dd =
        Subprocess.run(
            LIMIT_PER_RUN,
            program,
            "if=" + file,
            "of=/dev/null",
            "iflag=direct,skip_bytes,count_bytes",
            "bs=" + REQUEST_BYTES,
            "skip=" + position,
            "count=" + bytes);
    if (dd.exitCode != 0) {
      throw new IOException(new String(dd.output, UTF_8).trim());
    }
  }
}
