package io.hdfsentropy.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a task off the caller's thread, one run at a time. The thread ends soon after the last run,
 * because Hadoop drops policies without closing them.
 */
final class BackgroundTask {
  private static final long THREAD_IDLE_SECONDS = 2;

  private final AtomicBoolean running = new AtomicBoolean();
  private final Executor executor;

  BackgroundTask(String threadName) {
    executor =
        new ThreadPoolExecutor(
            0,
            1,
            THREAD_IDLE_SECONDS,
            SECONDS,
            new LinkedBlockingQueue<>(),
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat(threadName).build());
  }

  void startUnlessRunning(Runnable task) {
    if (running.compareAndSet(false, true)) {
      executor.execute(
          () -> {
            try {
              task.run();
            } finally {
              running.set(false);
            }
          });
    }
  }
}
