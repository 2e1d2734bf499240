package io.hdfsentropy.testbed.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import io.hdfsentropy.testbed.Clients;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;

/**
 * Calls on a fixed schedule. Each is timed from when it was due, so a stall delays all it meets.
 */
final class SteadyCalls implements Closeable {
  private final Queue<Duration> times = new ConcurrentLinkedQueue<>();
  private final FutureTask<Void> caller;
  private volatile boolean stopped;

  /** The call is given its number. */
  SteadyCalls(int perSecond, Clients.Task<Integer> call) {
    caller =
        new FutureTask<>(
            () -> {
              long start = System.nanoTime();
              for (int number = 0; !stopped; number++) {
                long dueAt = start + number * 1_000_000_000L / perSecond;
                Uninterruptibles.sleepUninterruptibly(dueAt - System.nanoTime(), NANOSECONDS);
                call.run(number);
                times.add(Duration.ofNanos(System.nanoTime() - dueAt));
              }
              return null;
            });
    new Thread(caller, "steady-calls").start();
  }

  /** The times of the calls since this was last asked. */
  List<Duration> takeTimes() {
    List<Duration> taken = List.copyOf(times);
    times.clear();
    return taken;
  }

  /** Throws what a call has met. */
  @Override
  public void close() throws IOException {
    stopped = true;
    Futures.getChecked(caller, IOException.class);
  }
}
