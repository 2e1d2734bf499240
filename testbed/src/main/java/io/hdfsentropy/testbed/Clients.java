package io.hdfsentropy.testbed;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Futures;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Runs one task per item on a number of concurrent clients. */
public final class Clients {
  /** What a client does with an item. */
  public interface Task<T> {
    void run(T item) throws IOException;
  }

  private Clients() {}

  /** Runs all the tasks at once. */
  public static <T> void forAll(List<T> items, Task<T> task) throws IOException {
    forEach(items, Math.max(1, items.size()), task);
  }

  /** Returns how long each task took, in the order of the items. */
  public static <T> List<Duration> forEach(List<T> items, int clients, Task<T> task)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(clients);
    try {
      List<Future<Duration>> running =
          items.stream().map(item -> pool.submit(() -> time(item, task))).toList();
      List<Duration> durations = new ArrayList<>();
      for (Future<Duration> duration : running) {
        durations.add(Futures.getChecked(duration, IOException.class));
      }
      return durations;
    } finally {
      pool.shutdownNow();
    }
  }

  private static <T> Duration time(T item, Task<T> task) throws IOException {
    Stopwatch stopwatch = Stopwatch.createStarted();
    task.run(item);
    return stopwatch.elapsed();
  }
}
