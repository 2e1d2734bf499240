package io.hdfsentropy.support.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.annotations.VisibleForTesting;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task off the caller's thread, one run at a time. The thread ends soon after the last run,
 * because Hadoop drops policies without closing them.
 */
public final class BackgroundTask {
  private static final long THREAD_IDLE_SECONDS = 2;

  private static final class Run {
    final long startNanos = System.nanoTime();
    final CountDownLatch end = new CountDownLatch(1);
  }

  private final AtomicReference<@Nullable Run> running = new AtomicReference<>();
  private final ThreadPoolExecutor executor;
  private final FaultLog faults;

  public BackgroundTask(String threadName, FaultLog faults) {
    this(new ThreadFactoryBuilder().setDaemon(true).setNameFormat(threadName).build(), faults);
  }

  @VisibleForTesting
  BackgroundTask(ThreadFactory threads, FaultLog faults) {
    this.executor =
        new ThreadPoolExecutor(
            0, 1, THREAD_IDLE_SECONDS, SECONDS, new LinkedBlockingQueue<>(), threads);
    this.faults = faults;
  }

  public void startUnlessRunning(Runnable task) {
    Run run = new Run();
    if (!running.compareAndSet(null, run)) {
      return;
    }
    Runnable work =
        () -> {
          try {
            task.run();
          } finally {
            end(run);
          }
        };
    try {
      executor.execute(work);
    } catch (OutOfMemoryError noThread) {
      // The host has run out of threads. Throwing could make the caller end the NameNode.
      executor.remove(work);
      end(run);
      faults.record(noThread);
    }
  }

  /** Waits until the run ends or is this old, so a run that hangs delays callers only once. */
  public void awaitEnd(Duration maxAge) {
    Run run = running.get();
    if (run != null) {
      // Whether or not the run has ended, the caller goes on with what it has.
      boolean unused =
          Uninterruptibles.awaitUninterruptibly(
              run.end, maxAge.minusNanos(System.nanoTime() - run.startNanos));
    }
  }

  private void end(Run run) {
    running.set(null);
    run.end.countDown();
  }
}
