package io.hdfsentropy.datanode.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.core.health.DiskRound;
import io.hdfsentropy.core.health.DiskTest;
import io.hdfsentropy.core.health.SlowDiskDetector;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.datanode.health.Checkup;
import io.hdfsentropy.datanode.volumes.VolumeStatus;
import io.hdfsentropy.support.marks.DiskMark;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts each disk's health together, and tells the log and the volume policy. Not thread-safe. */
final class NodeHealth {
  private static final Logger LOG = LoggerFactory.getLogger(NodeHealth.class);

  /** Updates come about once a second, and the one that is nearest to a round's end takes it. */
  private static final Duration LEAST_ROUND = SlowDiskDetector.ROUND.minusMillis(500);

  private final SlowDiskDetector detector = new SlowDiskDetector();
  private final Stopwatch round = Stopwatch.createStarted();
  private TypicalSlowdowns slowdowns = TypicalSlowdowns.NONE;
  private long stateChanges;

  /** The load is that of these disks, in their order. */
  void update(List<WatchedDisk> disks, NodeLoad load, Surroundings around) {
    if (round.elapsed().compareTo(LEAST_ROUND) >= 0) {
      round.reset().start();
      review(disks, load.node.disks, around);
    }
    for (int i = 0; i < disks.size(); i++) {
      WatchedDisk disk = disks.get(i);
      DiskHealth health = healthOf(disk, around);
      if (!health.words().equals(disk.health.words())) {
        stateChanges++;
        log(disk, health);
      }
      disk.health = health;
      VolumeStatus.publish(
          disk.volume,
          new VolumeStatus(
              health, rateOf(load.node, i), load.ofDisk(i).map(DiskLoad::busy).orElse(0.0)));
    }
  }

  TypicalSlowdowns slowdowns() {
    return slowdowns;
  }

  long stateChanges() {
    return stateChanges;
  }

  private void review(List<WatchedDisk> disks, List<MeasuredDisk> figures, Surroundings around) {
    List<DiskRound> rounds = new ArrayList<>();
    for (int i = 0; i < disks.size(); i++) {
      if (figures.get(i).isMeasured()) {
        rounds.add(disks.get(i).endRound(figures.get(i)));
      }
    }
    Map<String, DiskTest> tests = detector.review(rounds, around.cluster);
    slowdowns = detector.summary();
    for (int i = 0; i < disks.size(); i++) {
      MeasuredDisk disk = figures.get(i);
      Instant resumed =
          around
              .markOf(disks.get(i))
              .filter(mark -> !mark.drained())
              .map(DiskMark::time)
              .orElse(Instant.EPOCH);
      disks
          .get(i)
          .probe
          .order(
              new Checkup.Order(disk, Optional.ofNullable(tests.get(disk.id())), resumed),
              detector.distrusts(disk.id()));
    }
  }

  private DiskHealth healthOf(WatchedDisk disk, Surroundings around) {
    Optional<Checkup> checkup = disk.probe.checkup();
    Optional<String> failure = checkup.flatMap(Checkup::failure);
    Optional<String> slowness =
        disk.hangsUnmeasured()
            ? Optional.of("it has stopped answering")
            : detector.reasonOf(disk.volume.getStorageID());
    DiskHealth health =
        DiskHealth.of(
            failure.isPresent()
                ? DiskHealth.Condition.FAILING
                : slowness.isPresent() ? DiskHealth.Condition.SLOW : DiskHealth.Condition.HEALTHY,
            failure.orElse(slowness.orElse("")),
            around.markOf(disk).filter(DiskMark::drained).isPresent());
    return health.isAvoided()
        ? health.withUse(
            around.hasVolumePolicy,
            checkup.map(Checkup::openReplicas).orElse(OptionalInt.empty()),
            around.nameservices)
        : DiskHealth.WELL;
  }

  /** Directories on the same hardware share its rate. */
  private static OptionalDouble rateOf(MeasuredNode node, int index) {
    MeasuredDisk disk = node.disks.get(index);
    long sharers =
        IntStream.range(0, node.disks.size())
            .filter(i -> node.groupOf(i) == node.groupOf(index))
            .count();
    return disk.isMeasured()
        ? OptionalDouble.of(disk.bytesPerSecond() / sharers)
        : OptionalDouble.empty();
  }

  private static void log(WatchedDisk disk, DiskHealth health) {
    String name = quote(disk.directory.toString());
    if (health.condition() == DiskHealth.Condition.HEALTHY) {
      LOG.info("The disk {} is {}", name, health.changeSince(disk.health));
    } else {
      LOG.warn("The disk {} is {}", name, health.changeSince(disk.health));
    }
  }
}
