package io.hdfsentropy.support.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.TestCluster;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class BackgroundTaskTest {
  @Test
  void hostThatIsOutOfThreadsCostsOneRunAndNotTheCaller() {
    AtomicBoolean outOfThreads = new AtomicBoolean(true);
    ThreadFactory threads =
        work -> {
          if (outOfThreads.getAndSet(false)) {
            throw new OutOfMemoryError("unable to create native thread");
          }
          return new Thread(work);
        };
    FaultLog faults = new FaultLog(LoggerFactory.getLogger(getClass()), "A run was left out");
    BackgroundTask task = new BackgroundTask(threads, faults);
    CompletableFuture<String> firstToRun = new CompletableFuture<>();

    task.startUnlessRunning(() -> firstToRun.complete("refused"));
    task.startUnlessRunning(() -> firstToRun.complete("next"));

    assertThat(firstToRun).succeedsWithin(TestCluster.PATIENCE).isEqualTo("next");
    assertThat(faults.count()).isEqualTo(1);
  }
}
