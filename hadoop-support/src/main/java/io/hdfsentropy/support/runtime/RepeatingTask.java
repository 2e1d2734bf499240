package io.hdfsentropy.support.runtime;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats one job until it is stopped. */
public final class RepeatingTask {
  private static final Logger LOG = LoggerFactory.getLogger(RepeatingTask.class);
  private static final long STOP_WAIT_SECONDS = 5;

  public interface Job {
    void run() throws InterruptedException;
  }

  private final String name;
  private final Job job;
  private final FaultLog faults;
  private final ScheduledExecutorService thread;

  /** Starts the thread. */
  public RepeatingTask(String name, Duration pause, Job job, FaultLog faults) {
    this.name = name;
    this.job = job;
    this.faults = faults;
    this.thread =
        Executors.newSingleThreadScheduledExecutor(
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat(name).build());
    // The future is of no use: a round handles its own faults.
    Future<?> unused = thread.scheduleWithFixedDelay(this::run, 0, pause.toMillis(), MILLISECONDS);
  }

  public void stop() {
    thread.shutdownNow();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(thread, STOP_WAIT_SECONDS, SECONDS)) {
      LOG.warn("The thread {} has not ended yet", name);
    }
  }

  private void run() {
    try {
      job.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    } catch (Error e) {
      // The executor cancels all further rounds, and would not say a word.
      LOG.error("The thread {} has stopped", name, e);
      throw e;
    }
  }
}
