package io.hdfsentropy.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.annotations.VisibleForTesting;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Runs a task off the caller's thread, one run at a time. The thread ends soon after the last run,
 * because Hadoop drops policies without closing them.
 */
final class BackgroundTask {
  private static final long THREAD_IDLE_SECONDS = 2;

  private final AtomicBoolean running = new AtomicBoolean();
  private final ThreadPoolExecutor executor;
  private final FaultLog faults;

  BackgroundTask(String threadName, FaultLog faults) {
    this(new ThreadFactoryBuilder().setDaemon(true).setNameFormat(threadName).build(), faults);
  }

  @VisibleForTesting
  BackgroundTask(ThreadFactory threads, FaultLog faults) {
    this.executor =
        new ThreadPoolExecutor(
            0, 1, THREAD_IDLE_SECONDS, SECONDS, new LinkedBlockingQueue<>(), threads);
    this.faults = faults;
  }

  void startUnlessRunning(Runnable task) {
    if (!running.compareAndSet(false, true)) {
      return;
    }
    Runnable run =
        () -> {
          try {
            task.run();
          } finally {
            running.set(false);
          }
        };
    try {
      executor.execute(run);
    } catch (OutOfMemoryError noThread) {
      // The host's limit on threads. The caller may be one that ends the NameNode on any error.
      executor.remove(run);
      running.set(false);
      faults.record(noThread);
    }
  }
}
