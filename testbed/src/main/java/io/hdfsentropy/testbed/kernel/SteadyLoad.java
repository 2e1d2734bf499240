package io.hdfsentropy.testbed.kernel;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.Futures;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Readers that go through the files again and again, from the disks and not from the page cache.
 */
public final class SteadyLoad implements AutoCloseable {
  /** This is less than one pass over the files takes. */
  private static final Duration CACHE_LIFETIME = Duration.ofSeconds(12);

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> running = new ArrayList<>();
  private final CountDownLatch stopped = new CountDownLatch(1);

  public SteadyLoad(KernelCluster cluster, List<TestFile> files, int readers) {
    AtomicInteger next = new AtomicInteger();
    for (int i = 0; i < readers; i++) {
      running.add(
          threads.submit(
              () -> {
                while (stopped.getCount() > 0) {
                  files.get(next.getAndIncrement() % files.size()).readWith(cluster.fs());
                }
                return null;
              }));
    }
    running.add(
        threads.submit(
            () -> {
              while (!stopped.await(CACHE_LIFETIME.toMillis(), MILLISECONDS)) {
                cluster.emptyCaches();
              }
              return null;
            }));
  }

  /** Lets the readers end their files, and throws what any of them has met. */
  @Override
  public void close() throws IOException {
    stopped.countDown();
    threads.shutdown();
    for (Future<?> thread : running) {
      Futures.getChecked(thread, IOException.class);
    }
  }
}
