package io.hdfsentropy.core.plan;

import com.google.auto.value.AutoValue;
import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.balance.NodeTarget;

/** A node's load today, and what it should hold. */
@AutoValue
public abstract class NodeForecast {
  public abstract PlannedNode node();

  /** Tells it from every other node, and is safe to show. */
  public abstract String name();

  public abstract NodeTarget target();

  /** The node's part of its group's expected read time (L). */
  public abstract double load();

  public abstract double loadOnTarget();

  static NodeForecast of(
      PlannedNode node, String name, NodeTarget target, double load, double loadOnTarget) {
    return new AutoValue_NodeForecast(node, name, target, load, loadOnTarget);
  }

  public final NodeSpace space() {
    return node().space();
  }

  /** Counts non-DFS use, as max-fullness does. */
  public final double fullnessOnTarget() {
    double freed = (double) target().surplusBytes() / Math.max(1, space().capacityBytes());
    return Math.max(0, space().fullness() - freed);
  }

  /** Whatever is unusual about the node, in a word each. */
  public final ImmutableList<String> remarks() {
    ImmutableList.Builder<String> remarks = ImmutableList.builder();
    if (node().change() != PlannedNode.Change.NONE) {
      remarks.add(Ascii.toLowerCase(node().change().name()));
    } else if (target().usage().drained()) {
      remarks.add("drained");
    }
    if (node().isAssumed()) {
      remarks.add("assumed");
    }
    if (target().capped()) {
      remarks.add("capped");
    }
    return remarks.build();
  }
}
