package io.hdfsentropy.core.plan;

import com.google.auto.value.AutoValue;
import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import java.util.Optional;

/** A DataNode that a NameNode knows, but that takes no part in balancing. */
@AutoValue
public abstract class LeftOutNode {
  /** Why it takes no part. */
  public enum Reason {
    DEAD,
    DECOMMISSIONING,
    DECOMMISSIONED,
    ENTERING_MAINTENANCE,
    IN_MAINTENANCE,
    NO_STORAGE,
    UNKNOWN_STATE
  }

  private static final ImmutableMap<String, Reason> REASON_BY_STATE =
      ImmutableMap.of(
          "decommission in progress", Reason.DECOMMISSIONING,
          "decommissioned", Reason.DECOMMISSIONED,
          "entering maintenance", Reason.ENTERING_MAINTENANCE,
          "in maintenance", Reason.IN_MAINTENANCE);

  /** Only its names and its used bytes mean anything. */
  public abstract NodeSpace space();

  public abstract Reason reason();

  public static LeftOutNode of(
      String host, String ipAddress, int port, long usedBytes, Reason reason) {
    return new AutoValue_LeftOutNode(
        NodeSpace.builder()
            .host(host)
            .ipAddress(ipAddress)
            .port(port)
            .capacityBytes(0)
            .usedBytes(usedBytes)
            .remainingBytes(0)
            .build(),
        reason);
  }

  /** What an administrative state means, in Hadoop's words; empty if it keeps no node out. */
  public static Optional<Reason> reasonFor(String state) {
    return Optional.ofNullable(REASON_BY_STATE.get(Ascii.toLowerCase(state)));
  }

  /** A node that was switched off on purpose is not reported as a loss. */
  public static Reason reasonIfDead(String state) {
    return reasonFor(state)
        .filter(reason -> reason == Reason.DECOMMISSIONED || reason == Reason.IN_MAINTENANCE)
        .orElse(Reason.DEAD);
  }
}
