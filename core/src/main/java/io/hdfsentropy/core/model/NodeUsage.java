package io.hdfsentropy.core.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;

/** The three figures of a {@link NodeStorage} that sharing out data needs. */
@AutoValue
public abstract class NodeUsage {
  public abstract String id();

  /** The bytes of HDFS data (DN). */
  public abstract long usedBytes();

  /** The most bytes of HDFS data that keep the node within the allowed fullness. */
  public abstract long capBytes();

  /** The effective rate (w) times the operator's weight. Only its ratio to other nodes' counts. */
  public abstract double rate();

  public static NodeUsage of(String id, long usedBytes, long capBytes, double rate) {
    checkArgument(usedBytes >= 0 && capBytes >= 0, "negative size for %s", id);
    checkArgument(rate >= 0 && Double.isFinite(rate), "invalid rate for %s", id);
    return new AutoValue_NodeUsage(id, usedBytes, capBytes, rate);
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
    return of(id(), bytes, capBytes(), rate());
  }
}
