package io.hdfsentropy.core.volumes;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.MapMaker;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.stats.Medians;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Chooses among a node's disks in turn, in proportion to rate and free space. Thread-safe. */
public final class VolumeShares<V> {
  /** An empty disk among nearly full ones gets at most this many times its share by rate. */
  private static final double MAX_CATCH_UP = 3;

  /**
   * Between these parts of its time, a disk loses its extra share, or it would set the node's pace.
   */
  private static final double HALF_BUSY = 0.5;

  private static final double FULLY_BUSY = 0.9;

  /** A disk that could take the block. */
  public static final class Candidate<V> {
    private final V volume;
    private final OptionalDouble bytesPerSecond;
    private final double freePart;
    private final double busy;

    public Candidate(V volume, OptionalDouble bytesPerSecond, double freePart, double busy) {
      this.volume = volume;
      this.bytesPerSecond = bytesPerSecond;
      this.freePart = freePart;
      this.busy = busy;
    }
  }

  /** How many blocks each disk is owed. Disks come and go, so the keys are weak. */
  private final Map<V, Double> credits = new MapMaker().weakKeys().makeMap();

  /**
   * There must be a candidate, and each must have some free space. Disks that are past the fullness
   * given are passed over for as long as the others keep up.
   */
  public synchronized V choose(List<Candidate<V>> all, double maxFullness) {
    List<Candidate<V>> roomy =
        all.stream().filter(each -> 1 - each.freePart < maxFullness).collect(toImmutableList());
    List<Candidate<V>> candidates =
        roomy.stream().allMatch(each -> each.busy >= FULLY_BUSY) ? all : roomy;
    double[] weights = weightsOf(candidates);
    double total = Arrays.stream(weights).sum();
    V best = candidates.get(0).volume;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < weights.length; i++) {
      V volume = candidates.get(i).volume;
      double credit = credits.merge(volume, weights[i] / total, Double::sum);
      if (credit > most) {
        most = credit;
        best = volume;
      }
    }
    credits.put(best, most - 1);
    return best;
  }

  private double[] weightsOf(List<Candidate<V>> candidates) {
    double usualRate =
        candidates.stream()
            .map(each -> each.bytesPerSecond)
            .filter(OptionalDouble::isPresent)
            .mapToDouble(OptionalDouble::getAsDouble)
            .average()
            .orElse(1);
    double usualFreePart =
        Medians.lower(candidates.stream().mapToDouble(each -> each.freePart)).getAsDouble();
    return candidates.stream()
        .mapToDouble(
            each -> each.bytesPerSecond.orElse(usualRate) * spaceFactor(each, usualFreePart))
        .toArray();
  }

  private static double spaceFactor(Candidate<?> disk, double usualFreePart) {
    double headroom =
        Doubles.constrainToRange((FULLY_BUSY - disk.busy) / (FULLY_BUSY - HALF_BUSY), 0, 1);
    return Math.min(disk.freePart / usualFreePart, 1 + (MAX_CATCH_UP - 1) * headroom);
  }
}
