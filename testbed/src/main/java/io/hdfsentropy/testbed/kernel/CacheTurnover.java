package io.hdfsentropy.testbed.kernel;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.MoreExecutors;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;

/**
 * Keeps blocks in the page cache for only a short time, as on a node with far more data than
 * memory. Reads would otherwise grow faster by the minute. It also has new blocks written back when
 * Linux does so by default, whatever this machine's {@code vm.dirty_expire_centisecs} is.
 */
public final class CacheTurnover implements Closeable {
  private static final Duration AGE = Duration.ofSeconds(30);
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  /** By then a block that has just been received is on its disk. */
  public static final Duration WRITE_BACK = AGE.plus(INTERVAL);

  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final ScheduledFuture<?> sweeps;

  CacheTurnover(SlowDisks disks) {
    sweeps =
        clock.scheduleAtFixedRate(
            () -> {
              try {
                disks.evictBlocksOlderThan(AGE);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            0,
            INTERVAL.toMillis(),
            MILLISECONDS);
  }

  @Override
  public void close() throws IOException {
    boolean hasFailed = !sweeps.cancel(/* mayInterruptIfRunning= */ false);
    MoreExecutors.shutdownAndAwaitTermination(clock, AGE);
    if (hasFailed) {
      throw new IOException("Blocks could not be dropped from the page cache");
    }
  }
}
