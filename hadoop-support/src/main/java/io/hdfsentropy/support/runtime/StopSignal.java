package io.hdfsentropy.support.runtime;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** Turns SIGINT and SIGTERM into a request to stop, and holds the JVM until that is done. */
public final class StopSignal implements AutoCloseable {
  /** The hook must run before the file system closes, or the lock could not be released. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 10;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CountDownLatch done = new CountDownLatch(1);
  private final Runnable hook = this::requestAndWait;

  public StopSignal() {
    ShutdownHookManager.get().addShutdownHook(hook, HOOK_PRIORITY);
  }

  public boolean isRequested() {
    return requested.getCount() == 0;
  }

  /** Returns false if the wait was cut short by a request to stop. */
  public boolean sleep(Duration time) throws InterruptedException {
    return !requested.await(time.toMillis(), MILLISECONDS);
  }

  @Override
  public void close() {
    done.countDown();
    try {
      ShutdownHookManager.get().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is shutting down, and the hook has done its job.
    }
  }

  /** Hadoop ends a hook that takes longer than hadoop.service.shutdown.timeout. */
  private void requestAndWait() {
    requested.countDown();
    try {
      done.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
