package io.hdfsentropy.core.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;

/** The figures of a {@link NodeStorage} that sharing out data needs. */
@AutoValue
public abstract class NodeUsage {
  public abstract String id();

  /** The bytes of HDFS data (DN). */
  public abstract long usedBytes();

  /** The bytes of HDFS data at the allowed fullness; negative if other files alone pass that. */
  public abstract long capBytes();

  public abstract long capacityBytes();

  /** The effective rate (w) times the operator's weight. Only its ratio to other nodes' counts. */
  public abstract double rate();

  public static NodeUsage of(
      String id, long usedBytes, long capBytes, long capacityBytes, double rate) {
    checkArgument(usedBytes >= 0 && capacityBytes >= 0, "negative size for %s", id);
    checkArgument(rate >= 0 && Double.isFinite(rate), "invalid rate for %s", id);
    return new AutoValue_NodeUsage(id, usedBytes, capBytes, capacityBytes, rate);
  }

  /** Whether the operator wants the node emptied. */
  public final boolean drained() {
    return rate() == 0;
  }

  /** The bytes that still fit; negative if the node is too full already. */
  public final long roomBytes() {
    return capBytes() - usedBytes();
  }

  public final NodeUsage withUsedBytes(long bytes) {
    return of(id(), bytes, capBytes(), capacityBytes(), rate());
  }

  public final NodeUsage withRate(double newRate) {
    return of(id(), usedBytes(), capBytes(), capacityBytes(), newRate);
  }
}
