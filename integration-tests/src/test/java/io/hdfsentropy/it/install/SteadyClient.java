package io.hdfsentropy.it.install;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FileSystem;

/** A client that writes small files and reads them back, for as long as it meets no error. */
final class SteadyClient implements AutoCloseable {
  private static final int FILES_PER_SECOND = 4;
  private static final int FILE_BYTES = 1000;

  private final FileSystem fs;
  private final AtomicInteger written = new AtomicInteger();
  private final FutureTask<Void> running = new FutureTask<>(this::run);
  private volatile boolean stopped;

  SteadyClient(FileSystem fs) {
    this.fs = fs;
    new Thread(running, "client").start();
  }

  /** Returns once another file is written, and throws what the client has met. */
  void awaitProgress() throws Exception {
    int before = written.get();
    await("the client")
        .atMost(TestCluster.PATIENCE)
        .until(() -> written.get() > before + 1 || running.isDone());
    if (running.isDone()) {
      running.get();
    }
  }

  /** Stops, and checks every file that was acknowledged. */
  void finish() throws Exception {
    stopped = true;
    running.get(TestCluster.PATIENCE.toSeconds(), SECONDS);
    for (int file = 0; file < written.get(); file++) {
      check(file);
    }
  }

  @Override
  public void close() {
    running.cancel(/* mayInterruptIfRunning= */ true);
  }

  private Void run() throws IOException {
    RateLimiter pace = RateLimiter.create(FILES_PER_SECOND);
    Random random = new Random(1);
    while (!stopped && !running.isCancelled()) {
      pace.acquire();
      TestFile file = file(written.get());
      try (OutputStream out = fs.create(file.hadoopPath())) {
        out.write(file.content());
      }
      check(random.nextInt(written.incrementAndGet()));
    }
    return null;
  }

  private void check(int number) throws IOException {
    try (InputStream in = fs.open(file(number).hadoopPath())) {
      assertThat(in).hasBinaryContent(file(number).content());
    }
  }

  private static TestFile file(int number) {
    return new TestFile("/load/file" + number, FILE_BYTES, number);
  }
}
