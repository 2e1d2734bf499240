package io.hdfsentropy.support.host;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;

/** A program that has run, without a shell and within a time limit. */
public final class Subprocess {
  private static final int MAX_OUTPUT_BYTES = 1 << 20;

  public final int exitCode;

  /** Standard output and standard error together. */
  public final byte[] output;

  private Subprocess(int exitCode, byte[] output) {
    this.exitCode = exitCode;
    this.output = output;
  }

  public static Subprocess run(Duration limit, String... command)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      // A read from a pipe has no time limit of its own.
      FutureTask<byte[]> reading =
          new FutureTask<>(
              () ->
                  ByteStreams.toByteArray(
                      ByteStreams.limit(process.getInputStream(), MAX_OUTPUT_BYTES)));
      Thread reader = new Thread(reading, "output of " + command[0]);
      reader.setDaemon(true);
      reader.start();
      byte[] output = reading.get(limit.toNanos(), NANOSECONDS);
      if (!process.waitFor(limit.toNanos() - (System.nanoTime() - start), NANOSECONDS)) {
        throw new TimeoutException();
      }
      return new Subprocess(process.exitValue(), output);
    } catch (TimeoutException e) {
      throw new IOException(command[0] + " did not finish in time", e);
    } catch (ExecutionException e) {
      throw new IOException("the output of " + command[0] + " cannot be read", e);
    } finally {
      process.destroyForcibly();
    }
  }
}
