package io.hdfsentropy.core.balance;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.model.NodeUsage;

/** What a node holds, and what it should hold. */
@AutoValue
public abstract class NodeTarget {
  public abstract NodeUsage usage();

  public abstract long targetBytes();

  static NodeTarget of(NodeUsage usage, long targetBytes) {
    return new AutoValue_NodeTarget(usage, targetBytes);
  }

  /** The bytes that must leave the node; negative if bytes must come. */
  public final long surplusBytes() {
    return usage().usedBytes() - targetBytes();
  }

  /** Whether it is space, and not the node's rate, that sets the target. */
  public final boolean capped() {
    return !usage().drained() && targetBytes() >= usage().capBytes();
  }

  public final NodeUsage usageOnTarget() {
    return usage().withUsedBytes(targetBytes());
  }
}
