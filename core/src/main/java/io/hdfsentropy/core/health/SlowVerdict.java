package io.hdfsentropy.core.health;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.math.IntMath;
import com.google.common.primitives.Ints;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds up the evidence on one disk, round by round, and says when it is to be tested. */
final class SlowVerdict {
  // The times below are in rounds of five seconds.
  private static final int ROUTINE_TEST_ROUNDS = 12;
  private static final int RETEST_ROUNDS = 6;
  private static final int PROBATION_TEST_ROUNDS = 2;

  /** A disk that stays slow is tested ever less often, since tests wear it, down to this. */
  private static final int MAX_RETEST_ROUNDS = 120;

  /** A drive that retries a sector takes less than this, so that is never enough. */
  private static final int LEAST_ROUNDS_TO_CONVICT = 3;

  /** A disk that takes twice as long as its node's others needs this many; a worse one fewer. */
  private static final int ROUNDS_TO_CONVICT = 12;

  /** By then, every node has tested its disks, and a slowdown of the whole cluster has shown. */
  private static final int ROUNDS_TO_CONVICT_BY_CLUSTER = 30;

  private static final int ROUNDS_TO_ACQUIT = 4;
  private static final int ROUNDS_TO_FORGET = 120;

  /** Where no peer can be found, a disk is not tested in every round for ever. */
  private static final int MAX_BAD_TESTS_IN_A_ROW = 3 * ROUNDS_TO_CONVICT;

  private static final int GOOD_TESTS_TO_RETURN = 6;

  /**
   * A test of a healthy disk's innermost tracks may be bad, so one does not undo all the others.
   */
  private static final int COST_OF_A_BAD_ROUND = 3;

  /** Each relapse within a day makes the way back this many times as long, up to four hours. */
  private static final int RELAPSE_FACTOR = 4;

  private static final int MAX_RELAPSES = 4;
  private static final int ROUNDS_OF_A_DAY = 17_280;
  private static final double PROOF = 1 - 1e-9;

  private final Map<LoadKind, Double> evidence = new EnumMap<>(LoadKind.class);
  private @Nullable PeerComparison conviction;
  private int roundsSinceTest;
  private int badTestsInARow;
  private boolean isDoubtful;
  private int goodTests;
  private int relapses;
  private long roundsSinceReturn = ROUNDS_OF_A_DAY;

  /** Disks with different numbers have their routine tests in different rounds. */
  SlowVerdict(int number) {
    roundsSinceTest = number % ROUTINE_TEST_ROUNDS;
  }

  /** Empty unless the disk is slow. */
  Optional<String> reason() {
    return Optional.ofNullable(conviction).map(PeerComparison::reason);
  }

  /** Whether tests of the disk and of its peers should settle a suspicion. */
  boolean isSuspect() {
    return conviction == null && badTestsInARow > 0 && badTestsInARow <= MAX_BAD_TESTS_IN_A_ROW;
  }

  void add(List<PeerComparison> ofWork, List<PeerComparison> ofTests) {
    roundsSinceTest++;
    if (!ofTests.isEmpty()) {
      badTestsInARow =
          ofTests.stream().allMatch(PeerComparison::looksGood) ? 0 : badTestsInARow + 1;
    }
    if (conviction == null) {
      roundsSinceReturn++;
      evidence.replaceAll((kind, sum) -> Math.max(0, sum - 1.0 / ROUNDS_TO_FORGET));
      isDoubtful = ofWork.stream().anyMatch(PeerComparison::isDoubtful);
      Iterables.concat(ofWork, ofTests).forEach(this::weigh);
    } else {
      followProbation(ofWork, ofTests);
    }
  }

  /** Returns the test that is due, and takes it to be carried out. */
  Optional<DiskTest> takeTest(boolean isNeededAsPeer) {
    int pause = ROUTINE_TEST_ROUNDS;
    if (conviction != null) {
      pause =
          badTestsInARow > 0
              ? Ints.constrainToRange(badTestsInARow, RETEST_ROUNDS, MAX_RETEST_ROUNDS)
              : PROBATION_TEST_ROUNDS;
    } else if (isSuspect() || isNeededAsPeer) {
      pause = 1;
    } else if (isDoubtful) {
      pause = RETEST_ROUNDS;
    }
    if (roundsSinceTest < pause) {
      return Optional.empty();
    }
    roundsSinceTest = 0;
    return Optional.of(
        DiskTest.of(
            conviction == null && pause == ROUTINE_TEST_ROUNDS,
            conviction == null ? LoadKind.TEST_READS : conviction.kind));
  }

  private void weigh(PeerComparison comparison) {
    double weight = comparison.looksGood() ? -1.0 / ROUNDS_TO_ACQUIT : 0;
    if (comparison.lagOnNode() >= comparison.kind.farBehind) {
      weight =
          Math.min(1.0 / LEAST_ROUNDS_TO_CONVICT, (comparison.lagOnNode() - 1) / ROUNDS_TO_CONVICT);
    } else if (comparison.lag() >= comparison.kind.farBehind) {
      weight = 1.0 / ROUNDS_TO_CONVICT_BY_CLUSTER;
    }
    // A round with evidence forgets nothing.
    double sum = Math.max(0, evidence.getOrDefault(comparison.kind, 0.0) + weight);
    evidence.put(comparison.kind, sum + (weight > 0 ? 1.0 / ROUNDS_TO_FORGET : 0));
    if (sum >= PROOF && conviction == null) {
      conviction = comparison;
      relapses = roundsSinceReturn < ROUNDS_OF_A_DAY ? Math.min(MAX_RELAPSES, relapses + 1) : 0;
      goodTests = 0;
    }
  }

  /** Only tests count in the disk's favour: it is shunned, and its little work proves nothing. */
  private void followProbation(List<PeerComparison> ofWork, List<PeerComparison> ofTests) {
    if (Streams.concat(ofWork.stream().filter(PeerComparison::hasPeers), ofTests.stream())
        .anyMatch(PeerComparison::looksBad)) {
      goodTests = Math.max(0, goodTests - COST_OF_A_BAD_ROUND);
    } else if (!ofTests.isEmpty() && ofTests.stream().allMatch(PeerComparison::looksGood)) {
      goodTests++;
    }
    if (goodTests >= GOOD_TESTS_TO_RETURN * IntMath.pow(RELAPSE_FACTOR, relapses)) {
      conviction = null;
      evidence.clear();
      roundsSinceReturn = 0;
    }
  }
}
