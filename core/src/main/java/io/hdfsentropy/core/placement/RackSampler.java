package io.hdfsentropy.core.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Draws positions at random by weight, from inside or outside a rack, in logarithmic time. */
final class RackSampler {
  static final int NONE = -1;

  private static final int[] NO_POSITIONS = {0, 0};

  /** For each rack, its first position and the one after its last. */
  private final Map<String, int[]> spans = new HashMap<>();

  private final double[] weightBefore;

  /** The positions of each rack must be next to each other. */
  RackSampler(List<String> racks, double[] weights) {
    weightBefore = new double[weights.length + 1];
    for (int i = 0; i < weights.length; i++) {
      int position = i;
      weightBefore[i + 1] = weightBefore[i] + weights[i];
      spans.computeIfAbsent(racks.get(i), rack -> new int[] {position, position})[1] = i + 1;
    }
  }

  /** Returns {@link #NONE} if the scope is empty or, very rarely, if rounding led outside it. */
  int draw(RackScope scope, Random random) {
    int[] span = spans.getOrDefault(scope.rack(), NO_POSITIONS);
    double rackStart = weightBefore[span[0]];
    double rackWeight = weightBefore[span[1]] - rackStart;
    int count = weightBefore.length - 1;
    int position;
    if (scope.isInside()) {
      position = positionAt(rackStart + random.nextDouble() * rackWeight, span[0], span[1]);
    } else {
      double point = random.nextDouble() * (weightBefore[count] - rackWeight);
      position = positionAt(point < rackStart ? point : point + rackWeight, 0, count);
    }
    boolean inRack = position >= span[0] && position < span[1];
    return inRack == scope.isInside() ? position : NONE;
  }

  Set<String> racks() {
    return spans.keySet();
  }

  IntStream positions(RackScope scope) {
    int[] span = spans.getOrDefault(scope.rack(), NO_POSITIONS);
    return scope.isInside()
        ? IntStream.range(span[0], span[1])
        : IntStream.concat(
            IntStream.range(0, span[0]), IntStream.range(span[1], weightBefore.length - 1));
  }

  private int positionAt(double point, int from, int to) {
    if (from == to) {
      return NONE;
    }
    int found = Arrays.binarySearch(weightBefore, from + 1, to, point);
    return found >= 0 ? found : -found - 2;
  }
}
