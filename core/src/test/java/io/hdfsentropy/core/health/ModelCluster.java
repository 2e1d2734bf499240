package io.hdfsentropy.core.health;

import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.measure.MeasuredDisk;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Nodes of disks with production's figures, each with a real detector. The cluster's figures arrive
 * as late as they do with 3,000 nodes, and a disk that is reported gets no work but its tests.
 */
final class ModelCluster {
  private static final double ROUND_SECONDS = SlowDiskDetector.ROUND.toSeconds();
  private static final int ROUNDS_OF_DELAY = 7;

  /** Requests of one size, of which some part needs a seek, for some part of the time. */
  enum Load {
    IDLE(false, 1, 0, 0),
    SCANS(false, 1 << 20, 1, 1),
    ONE_STREAM(false, 128 << 10, 0, 0.3),
    RANDOM_READS(false, 4 << 10, 1, 1),
    FEW_READS(false, 4 << 10, 1, 0.01),
    INGEST(true, 1 << 20, 0.5, 1),
    LOG(true, 4 << 10, 1, 0.2);

    final boolean writes;
    final int requestBytes;
    final double seekPart;
    final double busy;

    Load(boolean writes, int requestBytes, double seekPart, double busy) {
      this.writes = writes;
      this.requestBytes = requestBytes;
      this.seekPart = seekPart;
      this.busy = busy;
    }
  }

  final class ModelDisk {
    final String id = "disk" + disks.size();
    final SlowDiskDetector detector;
    String type = "DISK";
    String model = "usual";
    double measuredRate = 200e6;
    double rate = 200e6;
    double seekSeconds = 0.011;
    double writeSeconds;
    double writeCost = 1;

    /** Some kernels count so much busy time for each request, however short it is. */
    double tickSeconds;

    Load load = Load.SCANS;
    boolean hangs;
    int tests;
    int reports;
    private Optional<DiskTest> due = Optional.empty();
    private boolean wasSlow;

    ModelDisk(SlowDiskDetector detector) {
      this.detector = detector;
    }

    void beFlash() {
      model = "flash";
      measuredRate = rate = 3e9;
      seekSeconds = 0.0001;
      writeCost = 5;
    }

    boolean isSlow() {
      return detector.reasonOf(id).isPresent();
    }

    private DiskRound round() {
      Load now = isSlow() ? Load.IDLE : load;
      List<DiskTest.Result> results = new ArrayList<>();
      due.ifPresent(
          test -> {
            tests++;
            long bytes = Math.min(64 << 20, (long) (0.1 * measuredRate));
            DiskCounters own = work(Load.ONE_STREAM, bytes >> 17);
            // The disk serves the test and its other work in turn, and seeks between them.
            DiskCounters others = work(now, (long) (now.busy * 10));
            double seconds =
                own.requestSeconds() + others.requestSeconds() + others.requests() * seekSeconds;
            DiskCounters both =
                DiskCounters.of(
                    own.requests() + others.requests(),
                    own.reads() + others.reads(),
                    own.readBytes() + others.readBytes(),
                    others.writtenBytes(),
                    seconds,
                    seconds,
                    0);
            results.add(
                DiskTest.Result.ofLongRead(both, own.readBytes(), Load.ONE_STREAM.requestBytes));
            if (test.kind() == LoadKind.SMALL_WRITES || test.kind() == LoadKind.READS) {
              results.add(
                  DiskTest.Result.of(
                      test.kind(),
                      work(test.kind() == LoadKind.READS ? Load.RANDOM_READS : Load.LOG, 16)));
            }
          });
      long requests = hangs ? 0 : (long) (now.busy * ROUND_SECONDS / work(now, 1).requestSeconds());
      return DiskRound.of(
          MeasuredDisk.of(id, "/" + id, Set.of(id), measuredRate, 1),
          type,
          model,
          seekSeconds > 0.001,
          Optional.of(hangs ? DiskCounters.of(0, 0, 0, 0, 0, 0, 1) : work(now, requests)),
          /* stalled= */ false,
          results);
    }

    /** A hard disk's outer tracks are almost twice as fast as its inner ones. */
    private DiskCounters work(Load of, long requests) {
      double track = seekSeconds > 0.001 ? random.nextDouble(0.65, 1.25) : 1;
      long bytes = requests * of.requestBytes;
      double seconds =
          requests * (of.seekPart * seekSeconds + (of.writes ? writeSeconds : 0))
              + (of.writes ? writeCost : 1) * bytes / (track * rate);
      return DiskCounters.of(
          requests,
          of.writes ? 0 : requests,
          of.writes ? 0 : bytes,
          of.writes ? bytes : 0,
          Math.max(seconds, Math.min(ROUND_SECONDS, requests * tickSeconds)),
          seconds,
          0);
    }
  }

  final List<ModelDisk> disks = new ArrayList<>();
  final List<List<ModelDisk>> nodes = new ArrayList<>();
  final SplittableRandom random;
  private final Deque<TypicalSlowdowns> onTheirWay =
      new ArrayDeque<>(Collections.nCopies(ROUNDS_OF_DELAY, TypicalSlowdowns.NONE));

  ModelCluster(int nodeCount, int disksEach, long seed) {
    random = new SplittableRandom(seed);
    for (int node = 0; node < nodeCount; node++) {
      SlowDiskDetector detector = new SlowDiskDetector();
      for (int disk = 0; disk < disksEach; disk++) {
        disks.add(new ModelDisk(detector));
      }
      nodes.add(List.copyOf(disks.subList(disks.size() - disksEach, disks.size())));
    }
  }

  void runFor(Duration time) {
    secondsUntil(() -> false, time);
  }

  /** Returns infinity if the condition does not come to hold in time. */
  double secondsUntil(BooleanSupplier condition, Duration limit) {
    for (double seconds = ROUND_SECONDS; seconds <= limit.toSeconds(); seconds += ROUND_SECONDS) {
      runRound();
      if (condition.getAsBoolean()) {
        return seconds;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  int reports() {
    return disks.stream().mapToInt(disk -> disk.reports).sum();
  }

  private void runRound() {
    TypicalSlowdowns known = onTheirWay.remove();
    List<TypicalSlowdowns> summaries = new ArrayList<>();
    for (List<ModelDisk> node : nodes) {
      SlowDiskDetector detector = node.get(0).detector;
      Map<String, DiskTest> tests =
          detector.review(node.stream().map(ModelDisk::round).toList(), known);
      for (ModelDisk disk : node) {
        disk.due = Optional.ofNullable(tests.get(disk.id));
        disk.reports += disk.isSlow() && !disk.wasSlow ? 1 : 0;
        disk.wasSlow = disk.isSlow();
      }
      summaries.add(detector.summary());
    }
    onTheirWay.add(TypicalSlowdowns.ofCluster(summaries));
  }
}
