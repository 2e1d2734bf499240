package io.hdfsentropy.core.health;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Table;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.gauges.ServiceTime;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.stats.Medians;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds a node's slow disks: those that stay far behind their peers under the same kind of load.
 * The peers are the node's other disks of the storage type, and the cluster's. A disk that is
 * merely busy is not behind, since only the time for each piece of work counts. Not thread-safe.
 */
public final class SlowDiskDetector {
  public static final Duration ROUND = Duration.ofSeconds(5);

  /** A peer's figure from longer ago may be from before all of them turned slow. */
  private static final int ROUNDS_OF_A_FRESH_FIGURE = 2;

  /** This spans the pause between routine tests. */
  private static final int ROUNDS_OF_A_RECENT_FIGURE = 18;

  private static final int PEERS_TESTED = 3;

  /** Less work than this says nothing of a disk, unless it took long. */
  private static final int LEAST_REQUESTS = 5;

  private static final double LEAST_BUSY_SECONDS = 1;

  /** So much work is assumed to have gone as expected, so that one odd request proves nothing. */
  private static final double PRIOR_SECONDS = 0.1;

  /** A disk this far below others of its model was sick when it was measured. */
  private static final double IMPLAUSIBLY_SLOWER = 2.5;

  /** Virtual disks often deny that they spin, but no hard disk reads this fast. */
  private static final double LEAST_FLASH_BYTES_PER_SECOND = 300e6;

  private final class Watched {
    final SlowVerdict verdict = new SlowVerdict(disks.size());
    final Map<LoadKind, Double> slowdowns = new EnumMap<>(LoadKind.class);
    final Map<LoadKind, Long> seenInRound = new EnumMap<>(LoadKind.class);

    Map<LoadKind, Double> ofWork = ImmutableMap.of();
    Map<LoadKind, Double> ofTests = ImmutableMap.of();
    private LoadKind lastKind = LoadKind.READS;
    private boolean hadWorkLeft;

    void observe(DiskRound disk, ServiceTime healthy) {
      ofWork = disk.work().map(work -> slowdownOf(work, healthy)).orElse(ImmutableMap.of());
      hadWorkLeft = disk.work().filter(work -> work.inFlight() > 0).isPresent();
      ofTests = slowdownsOfTests(disk, healthy);
      slowdowns.putAll(ofWork);
      slowdowns.putAll(ofTests);
      Sets.union(ofWork.keySet(), ofTests.keySet()).forEach(kind -> seenInRound.put(kind, round));
    }

    private Map<LoadKind, Double> slowdownOf(DiskCounters work, ServiceTime healthy) {
      if (work.requests() == 0) {
        // The slowest disks end nothing in a whole round, which must not count in their favour.
        return hadWorkLeft && work.inFlight() > 0
            ? ImmutableMap.of(lastKind, DiskLoad.MAX_SLOWDOWN)
            : ImmutableMap.of();
      }
      lastKind = LoadKind.of(work);
      return work.requests() >= LEAST_REQUESTS || work.workSeconds() >= LEAST_BUSY_SECONDS
          ? ImmutableMap.of(
              lastKind,
              (work.workSeconds() + PRIOR_SECONDS) / (healthy.secondsFor(work) + PRIOR_SECONDS))
          : ImmutableMap.of();
    }

    Map<LoadKind, Double> figuresOfTheLast(int rounds) {
      return Maps.filterKeys(
          slowdowns, kind -> round - seenInRound.getOrDefault(kind, 0L) < rounds);
    }
  }

  private final Map<String, Watched> disks = new HashMap<>();
  private List<DiskRound> latest = ImmutableList.of();
  private long round;

  /** Takes in one round of all measured disks, and returns the tests to run next, by disk ID. */
  public ImmutableMap<String, DiskTest> review(List<DiskRound> rounds, TypicalSlowdowns cluster) {
    round++;
    latest = ImmutableList.copyOf(rounds);
    disks.keySet().retainAll(Lists.transform(rounds, each -> each.disk().id()));
    // All figures are noted first, so that disks that turn slow together see each other.
    rounds.forEach(disk -> watched(disk).observe(disk, serviceTimeOf(disk)));
    for (DiskRound disk : rounds) {
      Watched seen = watched(disk);
      seen.verdict.add(compare(disk, seen.ofWork, cluster), compare(disk, seen.ofTests, cluster));
    }
    return nextTests();
  }

  /** Why the disk is slow; empty if it is not. */
  public Optional<String> reasonOf(String diskId) {
    return Optional.ofNullable(disks.get(diskId)).flatMap(disk -> disk.verdict.reason());
  }

  /** Whether the disk is slow or suspected of it, so that its present rate must not be learned. */
  public boolean distrusts(String diskId) {
    Watched disk = disks.get(diskId);
    return disk != null && (disk.verdict.isSuspect() || disk.verdict.reason().isPresent());
  }

  /** This node's part in the cluster's figures. */
  public TypicalSlowdowns summary() {
    List<TypicalSlowdowns> each = new ArrayList<>();
    for (DiskRound disk : latest) {
      Table<String, LoadKind, Double> figures = HashBasedTable.create();
      figures
          .row(disk.storageType())
          .putAll(watched(disk).figuresOfTheLast(ROUNDS_OF_A_RECENT_FIGURE));
      each.add(TypicalSlowdowns.of(figures));
    }
    return TypicalSlowdowns.medianOf(each, 1);
  }

  private ImmutableMap<String, DiskTest> nextTests() {
    Set<DiskRound> neededAsPeers = new HashSet<>();
    for (DiskRound disk : latest) {
      if (watched(disk).verdict.isSuspect()) {
        peersOf(disk)
            .filter(peer -> !reasonOf(peer.disk().id()).isPresent())
            .limit(PEERS_TESTED)
            .forEach(neededAsPeers::add);
      }
    }
    ImmutableMap.Builder<String, DiskTest> tests = ImmutableMap.builder();
    for (DiskRound disk : latest) {
      if (!disk.stalled()) {
        watched(disk)
            .verdict
            .takeTest(neededAsPeers.contains(disk))
            .ifPresent(test -> tests.put(disk.disk().id(), test));
      }
    }
    return tests.buildOrThrow();
  }

  private List<PeerComparison> compare(
      DiskRound disk, Map<LoadKind, Double> slowdowns, TypicalSlowdowns cluster) {
    List<PeerComparison> comparisons = new ArrayList<>();
    slowdowns.forEach(
        (kind, slowdown) -> {
          OptionalDouble ofNode =
              Medians.lower(
                  peersOf(disk)
                      .map(
                          peer ->
                              watched(peer).figuresOfTheLast(ROUNDS_OF_A_FRESH_FIGURE).get(kind))
                      .filter(Objects::nonNull)
                      .mapToDouble(Double::doubleValue));
          comparisons.add(
              new PeerComparison(kind, slowdown, ofNode, cluster.get(disk.storageType(), kind)));
        });
    return comparisons;
  }

  /** A disk that has stalled is given no test, and counts as having failed one. */
  private static Map<LoadKind, Double> slowdownsOfTests(DiskRound disk, ServiceTime healthy) {
    Map<LoadKind, Double> slowdowns = new EnumMap<>(LoadKind.class);
    disk.tests().forEach(test -> slowdowns.put(test.kind, test.slowdown(healthy)));
    if (disk.stalled()) {
      slowdowns.put(LoadKind.TEST_READS, DiskLoad.MAX_SLOWDOWN);
    }
    return slowdowns;
  }

  private ServiceTime serviceTimeOf(DiskRound disk) {
    int devices = disk.disk().devices().size();
    double[] ofPeers =
        peersOf(disk)
            .filter(peer -> peer.model().equals(disk.model()))
            .mapToDouble(peer -> peer.disk().bytesPerSecond())
            .toArray();
    double usual = ofPeers.length < 2 ? 0 : Medians.lower(Arrays.stream(ofPeers)).getAsDouble();
    double own = disk.disk().bytesPerSecond();
    double rate = usual > IMPLAUSIBLY_SLOWER * own ? usual : own;
    return !disk.rotational() && rate / devices >= LEAST_FLASH_BYTES_PER_SECOND
        ? ServiceTime.ofFlash(rate)
        : ServiceTime.ofHardDisk(rate);
  }

  private Stream<DiskRound> peersOf(DiskRound disk) {
    return latest.stream().filter(disk::isPeerOf);
  }

  private Watched watched(DiskRound disk) {
    return disks.computeIfAbsent(disk.disk().id(), id -> new Watched());
  }
}
