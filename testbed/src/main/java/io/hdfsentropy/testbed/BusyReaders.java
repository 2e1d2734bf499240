package io.hdfsentropy.testbed;

import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Futures;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileSystem;

/** Clients that each read another file as soon as they are done with one. */
public final class BusyReaders implements AutoCloseable {
  private final ExecutorService clients;
  private final List<Future<?>> running = new ArrayList<>();
  private final AtomicLong reads = new AtomicLong();
  private volatile boolean stopped;

  public BusyReaders(TestCluster cluster, Supplier<TestFile> files, int count) throws IOException {
    this(cluster.fs(), files, count);
  }

  public BusyReaders(FileSystem fs, Supplier<TestFile> files, int count) {
    clients = Executors.newFixedThreadPool(count);
    Callable<Void> client =
        () -> {
          while (!stopped) {
            next(files).readWith(fs);
            reads.incrementAndGet();
          }
          return null;
        };
    for (int i = 0; i < count; i++) {
      running.add(clients.submit(client));
    }
  }

  public long reads() {
    return reads.get();
  }

  /** Waits for this many more reads. */
  public Duration timeFor(int count) {
    long wanted = reads.get() + count;
    Stopwatch stopwatch = Stopwatch.createStarted();
    await("reads")
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> reads.get() >= wanted);
    return stopwatch.elapsed();
  }

  /** Throws what any client has met. */
  @Override
  public void close() throws IOException {
    stopped = true;
    clients.shutdown();
    for (Future<?> client : running) {
      Futures.getChecked(client, IOException.class);
    }
  }

  private synchronized TestFile next(Supplier<TestFile> files) {
    return files.get();
  }
}
