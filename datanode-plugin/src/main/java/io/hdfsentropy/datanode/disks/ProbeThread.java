package io.hdfsentropy.datanode.disks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.datanode.health.Checkup;
import io.hdfsentropy.datanode.health.SmartFiles;
import io.hdfsentropy.datanode.probe.Device;
import io.hdfsentropy.datanode.probe.DiskLearner;
import io.hdfsentropy.support.host.UncachedReader;
import io.hdfsentropy.support.settings.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The thread that does all I/O on one data directory, so that a hung disk holds up nothing else. It
 * is never interrupted or waited for: interrupting a read that hangs would hang the caller too.
 */
final class ProbeThread implements Device {
  /** A disk that has no rate after this long is no longer waited for. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private static final Duration PAUSE_AFTER_A_FAULT = Duration.ofMinutes(1);

  private final String storageId;
  private final Path directory;
  private final HostAccess host;
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final long startNanos = System.nanoTime();
  private final Instant startTime = Instant.now();

  /** While the thread is busy or hangs, later orders are dropped. An empty one only wakes it. */
  private final BlockingQueue<Optional<Checkup.Order>> orders = new ArrayBlockingQueue<>(1);

  private volatile MeasuredDisk figures;
  private volatile boolean stalled;
  private volatile boolean distrusted;
  private volatile @Nullable Checkup checkup;

  ProbeThread(String storageId, Path directory, HostAccess host) {
    this.storageId = storageId;
    this.directory = directory;
    this.host = host;
    this.figures = without(ImmutableSet.of(), MeasuredDisk.State.MEASURING);
  }

  void start() {
    Thread thread =
        new Thread(this::run, "hdfs-entropy-probe " + UserText.oneLine(directory.toString()));
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    stopped.countDown();
    orders.offer(Optional.empty());
  }

  void order(Checkup.Order order, boolean isDistrusted) {
    distrusted = isDistrusted;
    orders.offer(Optional.of(order));
  }

  /** Empty until the thread has read what the disk remembers. */
  Optional<Checkup> checkup() {
    return Optional.ofNullable(checkup);
  }

  MeasuredDisk figures() {
    MeasuredDisk latest = figures;
    return latest.state() == MeasuredDisk.State.MEASURING
            && System.nanoTime() - startNanos > PATIENCE.toNanos()
        ? without(latest.devices(), MeasuredDisk.State.UNMEASURABLE)
        : latest;
  }

  void setStalled(boolean stalled) {
    this.stalled = stalled;
  }

  @Override
  public int disks() {
    return figures.devices().size();
  }

  @Override
  public long maxRequestBytes() {
    return host.stats.maxRequestBytes(figures.devices());
  }

  @Override
  public DiskCounters counters() throws IOException {
    return host.stats.read(figures.devices());
  }

  @Override
  public UncachedReader open(Path file) {
    return host.readers.apply(file);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public void pause(Duration time) throws InterruptedException {
    if (stopped.await(time.toNanos(), NANOSECONDS)) {
      throw new InterruptedException();
    }
  }

  private void run() {
    try {
      while (true) {
        probeUntilAFault();
        pause(PAUSE_AFTER_A_FAULT);
      }
    } catch (InterruptedException e) {
      // The DataNode is stopping, or has given up this directory.
    }
  }

  private void probeUntilAFault() throws InterruptedException {
    try {
      probe();
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
      // Direct memory may run out, which is no reason to stop measuring for good.
      host.faults.record(e);
    }
  }

  private void probe() throws IOException, InterruptedException {
    Checkup checks = checkup;
    if (checks == null) {
      checks = new Checkup(directory, storageId, this, new SmartFiles(host.smartFolder, startTime));
      checkup = checks;
    }
    DiskLearner learner = new DiskLearner(directory, storageId, this);
    while (publish(learner)) {
      // The pauses vary, so that a node's disks are not all probed at once.
      checkFor(
          Duration.ofMillis(
              (long)
                  (learner.pause().toMillis() * ThreadLocalRandom.current().nextDouble(0.5, 1.5))),
          checks);
      Lock turn = host.probeLockOf(figures.devices());
      turn.lock();
      try {
        learner.runRound(stalled, distrusted);
      } finally {
        turn.unlock();
      }
    }
    // A directory without a device cannot be measured, but it can still be drained.
    checkFor(Units.FOR_EVER, checks);
  }

  private void checkFor(Duration time, Checkup checks) throws InterruptedException {
    Stopwatch waited = Stopwatch.createStarted();
    for (long left = time.toMillis(); left > 0; left = time.minus(waited.elapsed()).toMillis()) {
      Optional<Checkup.Order> order =
          Optional.ofNullable(orders.poll(left, MILLISECONDS)).flatMap(taken -> taken);
      if (stopped.getCount() == 0) {
        throw new InterruptedException();
      }
      if (order.isPresent()) {
        checks.carryOut(order.get());
      }
    }
  }

  /** Finds the disks anew, since an array's members change. Returns false if there are none. */
  private boolean publish(DiskLearner learner) throws IOException {
    Set<String> devices = host.blockDevices.disksUnder(directory);
    OptionalDouble rate = learner.bytesPerSecond();
    if (devices.isEmpty()) {
      figures = without(devices, MeasuredDisk.State.NO_DEVICE);
    } else if (rate.isPresent()) {
      figures =
          MeasuredDisk.of(storageId, name(), devices, rate.getAsDouble(), learner.reliability())
              .withProvisional(learner.isProvisional());
    } else {
      figures =
          without(
              devices,
              learner.hasGivenUp()
                  ? MeasuredDisk.State.UNMEASURABLE
                  : MeasuredDisk.State.MEASURING);
    }
    return !devices.isEmpty();
  }

  private MeasuredDisk without(Set<String> devices, MeasuredDisk.State why) {
    return MeasuredDisk.without(storageId, name(), devices, why);
  }

  private String name() {
    return UserText.oneLine(directory.toString());
  }
}
