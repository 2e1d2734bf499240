package io.hdfsentropy.cli.disks.probe;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.hdfsentropy.support.host.RandomFile;
import io.hdfsentropy.support.host.UncachedReader;
import io.hdfsentropy.support.host.UncachedReaders;
import io.hdfsentropy.support.io.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/**
 * Writes a scratch file in each directory, and times reading it back. All are read at once, so that
 * a controller that cannot keep up with its disks shows in their rates.
 */
final class ReadRateMeter {
  private static final Duration HUNG_AFTER = Duration.ofSeconds(30);

  private interface Step<T> {
    T apply(Path file) throws IOException, InterruptedException;
  }

  private final Duration timePerStep;
  private final long maxBytes;
  private final Consumer<String> notes;

  ReadRateMeter(Duration time, long maxBytes, Consumer<String> notes) {
    this.timePerStep = time.dividedBy(2);
    this.maxBytes = maxBytes;
    this.notes = notes;
  }

  /** Returns each directory's rate in bytes a second. No two may be on one device. */
  ImmutableMap<Path, Double> measure(List<Path> directories)
      throws IOException, InterruptedException {
    ExecutorService threads =
        Executors.newCachedThreadPool(new ThreadFactoryBuilder().setDaemon(true).build());
    try (ScratchFiles scratch = new ScratchFiles(notes)) {
      Map<Path, Path> files = new LinkedHashMap<>();
      for (Path directory : directories) {
        files.put(directory, scratch.create(directory, maxBytes));
      }
      inParallel(threads, files, file -> RandomFile.fill(file, 0, maxBytes, timePerStep));
      return inParallel(threads, files, this::readRate);
    } finally {
      threads.shutdownNow();
    }
  }

  private <T> ImmutableMap<Path, T> inParallel(
      ExecutorService threads, Map<Path, Path> files, Step<T> step)
      throws IOException, InterruptedException {
    Stopwatch watch = Stopwatch.createStarted();
    Map<Path, Future<T>> running = new LinkedHashMap<>();
    files.forEach(
        (directory, file) -> running.put(directory, threads.submit(() -> step.apply(file))));
    ImmutableMap.Builder<Path, T> results = ImmutableMap.builder();
    for (Map.Entry<Path, Future<T>> entry : running.entrySet()) {
      Duration left = timePerStep.plus(HUNG_AFTER).minus(watch.elapsed());
      try {
        results.put(entry.getKey(), entry.getValue().get(left.toNanos(), NANOSECONDS));
      } catch (TimeoutException e) {
        throw new InputException(entry.getKey().toString(), "its disk does not answer");
      } catch (ExecutionException e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        throw new InputException(entry.getKey().toString(), "cannot be measured", cause);
      }
    }
    return results.buildOrThrow();
  }

  /** Reads the file only once, since a second read would come from the drive's own cache. */
  private double readRate(Path file) throws IOException, InterruptedException {
    try (UncachedReader reader = new UncachedReaders().open(file)) {
      Stopwatch watch = Stopwatch.createStarted();
      long total = 0;
      long bytes;
      do {
        bytes = reader.read(total, reader.stretchBytes());
        total += bytes;
      } while (bytes == reader.stretchBytes() && hasTimeLeft(watch));
      return total * 1e9 / watch.elapsed().toNanos();
    }
  }

  private boolean hasTimeLeft(Stopwatch watch) {
    return watch.elapsed().compareTo(timePerStep) < 0;
  }
}
