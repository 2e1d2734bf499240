package io.hdfsentropy.datanode.health;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.core.health.DiskTest;
import io.hdfsentropy.core.health.FailureSigns;
import io.hdfsentropy.core.health.LoadKind;
import io.hdfsentropy.core.health.SmartReading;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.datanode.probe.BlockFiles;
import io.hdfsentropy.datanode.probe.Device;
import io.hdfsentropy.datanode.probe.DiskTester;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The checks of one disk that need I/O. One thread runs them, and any may read what they found. */
public final class Checkup {
  private static final Logger LOG = LoggerFactory.getLogger(Checkup.class);
  private static final double LINES_PER_SECOND = 1.0 / 3600;

  /** What is to be done in one round. */
  public static final class Order {
    private final MeasuredDisk disk;
    private final Optional<DiskTest> test;
    private final Instant resumed;

    /** The time is when the operator last resumed the disk. */
    public Order(MeasuredDisk disk, Optional<DiskTest> test, Instant resumed) {
      this.disk = disk;
      this.test = test;
      this.resumed = resumed;
    }
  }

  private interface Step {
    void run() throws IOException, InterruptedException;
  }

  private final RateLimiter lines = RateLimiter.create(LINES_PER_SECOND);
  private final Path directory;
  private final SmartFiles smart;
  private final HealthFile file;
  private final FailureSigns signs;
  private final DiskTester tester;
  private final BlockingQueue<List<DiskTest.Result>> results = new ArrayBlockingQueue<>(1);
  private volatile Optional<FailureSigns.Sign> sign;
  private volatile OptionalInt openReplicas = OptionalInt.empty();

  /** Reads what an earlier run has found. */
  public Checkup(Path directory, String storageId, Device device, SmartFiles smart) {
    this.directory = directory;
    this.smart = smart;
    this.file = new HealthFile(directory, storageId);
    FailureSigns loaded = file.load();
    this.signs = loaded;
    this.sign = loaded.sign();
    this.tester = new DiskTester(directory, device, () -> loaded.addReadError(Instant.now()));
  }

  /** Why the disk is failing; empty if it is not. */
  public Optional<String> failure() {
    return sign.map(FailureSigns.Sign::reason);
  }

  /** Known only for a disk that is leaving. */
  public OptionalInt openReplicas() {
    return openReplicas;
  }

  /** Returns the results of the test that has ended since the last call, if one has. */
  public List<DiskTest.Result> takeResults() {
    return Optional.ofNullable(results.poll()).orElse(ImmutableList.of());
  }

  /** A step that fails does not keep the others from running. */
  public void carryOut(Order order) throws InterruptedException {
    signs.forget(order.resumed, Instant.now());
    readSmart(order.disk.devices());
    sign = signs.sign();
    attempt(() -> countOpenReplicas(order.disk.health()));
    if (order.test.isPresent()) {
      // Nothing is written to a disk that may be pulled at any moment.
      DiskTest test =
          order.disk.health().isLeaving()
              ? DiskTest.of(/* isRoutine= */ true, LoadKind.TEST_READS)
              : order.test.get();
      attempt(
          () -> {
            List<DiskTest.Result> found = tester.run(test, order.disk.bytesPerSecond());
            results.clear();
            results.add(found);
          });
    }
    if (signs.isAlert(Instant.now())) {
      attempt(tester::lookForErrors);
    }
    sign = signs.sign();
    attempt(() -> file.save(signs));
  }

  private void readSmart(Set<String> devices) throws InterruptedException {
    Map<String, SmartReading> readings = new HashMap<>();
    for (String device : devices) {
      attempt(() -> smart.readIfNew(device).ifPresent(reading -> readings.put(device, reading)));
    }
    if (!readings.isEmpty()) {
      signs.addSmart(readings, devices, Instant.now());
    }
  }

  private void countOpenReplicas(DiskHealth health) throws IOException {
    try {
      openReplicas =
          health.isLeaving()
              ? OptionalInt.of(BlockFiles.countOpen(directory))
              : OptionalInt.empty();
    } catch (IOException e) {
      openReplicas = OptionalInt.empty();
      throw e;
    }
  }

  private void attempt(Step step) throws InterruptedException {
    try {
      step.run();
    } catch (IOException e) {
      if (lines.tryAcquire()) {
        LOG.warn(
            "Could not check {}: {}",
            quote(directory.toString()),
            UserText.oneLine(UserText.causeOf(e)));
      }
    }
  }
}
