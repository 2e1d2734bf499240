package io.hdfsentropy.core.pacing;

import io.hdfsentropy.core.model.Move;
import java.util.HashMap;
import java.util.Map;

/** Keeps the bytes that each node sends and receives for the balancer to one rate. */
public final class FixedPacer implements Pacer {
  /** A move this late is made up for, since the caller cannot start it exactly when it is due. */
  private static final double LATENESS_MADE_UP_MILLIS = 50;

  private final double bytesPerMilli;
  private final Map<String, Double> dueAtMillis = new HashMap<>();

  public FixedPacer(long bytesPerSecond) {
    bytesPerMilli = bytesPerSecond / 1000.0;
  }

  @Override
  public boolean admits(String node, long nowMillis) {
    return nowMillis >= dueAtMillis.getOrDefault(node, Double.NEGATIVE_INFINITY);
  }

  @Override
  public void started(Move move, long nowMillis) {
    for (String node : move.ends()) {
      double from =
          Math.max(
              dueAtMillis.getOrDefault(node, (double) nowMillis),
              nowMillis - LATENESS_MADE_UP_MILLIS);
      dueAtMillis.put(node, from + move.replica.bytes() / bytesPerMilli);
    }
  }
}
