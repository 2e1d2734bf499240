package io.hdfsentropy.core.balance;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.model.NodeUsage;

/** What a node holds, and what it should hold. */
@AutoValue
public abstract class NodeTarget {
  /** What sets a target. */
  public enum Limit {
    RATE,
    ROOM,
    /** The node or its rack holds all the replicas that the placement rules allow. */
    RULES
  }

  public abstract NodeUsage usage();

  public abstract long targetBytes();

  /** Beyond this the node lacks room for new data, and must give old data away. */
  abstract long ceilingBytes();

  public abstract Limit limit();

  static NodeTarget of(NodeUsage usage, long targetBytes, long ceilingBytes, Limit limit) {
    return new AutoValue_NodeTarget(usage, targetBytes, ceilingBytes, limit);
  }

  /** The bytes that must leave the node; negative if bytes must come. */
  public final long surplusBytes() {
    return usage().usedBytes() - targetBytes();
  }

  /** Whether it is space, and not the node's rate, that sets the target. */
  public final boolean capped() {
    return limit() == Limit.ROOM;
  }

  public final NodeUsage usageOnTarget() {
    return usage().withUsedBytes(targetBytes());
  }

  final long bytesPastCeiling() {
    return usage().usedBytes() - ceilingBytes();
  }

  final NodeTarget withTarget(long bytes) {
    return of(usage(), bytes, ceilingBytes(), limit());
  }

  final NodeTarget withUsedBytes(long bytes) {
    return of(usage().withUsedBytes(bytes), targetBytes(), ceilingBytes(), limit());
  }
}
