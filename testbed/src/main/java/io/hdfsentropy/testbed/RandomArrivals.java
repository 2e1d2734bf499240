package io.hdfsentropy.testbed;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;

/**
 * Requests that arrive at random at a set rate whether or not earlier ones are done, so a slow
 * cluster cannot slow its own load.
 */
public final class RandomArrivals implements AutoCloseable {
  private static final int MAX_CLIENTS = 256;

  /** A request, with the time at which it arrived on the clock of {@link System#nanoTime}. */
  public record Read(long arrivedAtNanos, Duration responseTime) {}

  /** What one client does. */
  public interface Request {
    void run() throws IOException;
  }

  private final ExecutorService clients = Executors.newFixedThreadPool(MAX_CLIENTS);
  private final List<Future<Read>> reads = Collections.synchronizedList(new ArrayList<>());
  private final Thread arrivals;
  private volatile boolean stopped;

  /** The rate is asked for with the time of each arrival. */
  public RandomArrivals(Supplier<Request> requests, LongToDoubleFunction perSecond) {
    arrivals = new Thread(() -> issue(requests, perSecond), "arrivals");
    arrivals.start();
  }

  /** Returns once this many more requests have arrived. */
  public void awaitArrivals(int count) {
    int wanted = reads.size() + count;
    await("reads").atMost(TestCluster.PATIENCE).until(() -> reads.size() >= wanted);
  }

  /** Ends the arrivals, and waits for the requests that still run. */
  public List<Read> finish() throws IOException {
    stopped = true;
    Uninterruptibles.joinUninterruptibly(arrivals);
    List<Read> finished = new ArrayList<>();
    for (Future<Read> read : reads) {
      finished.add(Futures.getChecked(read, IOException.class));
    }
    return finished;
  }

  @Override
  public void close() {
    stopped = true;
    Uninterruptibles.joinUninterruptibly(arrivals);
    clients.shutdownNow();
  }

  private void issue(Supplier<Request> requests, LongToDoubleFunction perSecond) {
    Random gaps = new Random(1);
    long nextAtNanos = System.nanoTime();
    while (!stopped) {
      Request request = requests.get();
      long arrivedAt = nextAtNanos;
      reads.add(
          clients.submit(
              () -> {
                request.run();
                return new Read(arrivedAt, Duration.ofNanos(System.nanoTime() - arrivedAt));
              }));
      nextAtNanos += (long) (gaps.nextExponential() * 1e9 / perSecond.applyAsDouble(arrivedAt));
      Uninterruptibles.sleepUninterruptibly(nextAtNanos - System.nanoTime(), NANOSECONDS);
    }
  }
}
