package io.hdfsentropy.core.forecast;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;

/** A node's load today, and what it should hold. */
@AutoValue
public abstract class NodeForecast {
  public abstract NodeStorage storage();

  /** A name that tells it from every other node, and is safe to show. */
  public abstract String name();

  public abstract NodeTarget target();

  /** The node's part of its group's expected read time (L). */
  public abstract double load();

  public abstract double loadOnTarget();

  static NodeForecast of(
      NodeStorage storage, String name, NodeTarget target, double load, double loadOnTarget) {
    return new AutoValue_NodeForecast(storage, name, target, load, loadOnTarget);
  }

  public final NodeRate rate() {
    return storage().rate();
  }

  /** The node's fullness at its target, which counts non-DFS use as max-fullness does. */
  public final double fullnessOnTarget() {
    return Math.max(
        0,
        storage().fullness()
            - (double) target().surplusBytes() / Math.max(1, storage().capacityBytes()));
  }

  /** Whatever is unusual about the node, in a word each. */
  public final ImmutableList<String> remarks() {
    ImmutableList.Builder<String> remarks = ImmutableList.builder();
    if (!storage().node().isInService()) {
      remarks.add(Figures.word(storage().node().state()));
    } else if (target().usage().drained()) {
      remarks.add("drained");
    }
    if (rate().isAssumed()) {
      remarks.add("assumed");
    }
    if (rate().bytesPerSecond() < rate().diskBytesPerSecond()) {
      remarks.add("link-limited");
    }
    if (target().capped()) {
      remarks.add("capped");
    } else if (target().limit() == NodeTarget.Limit.RULES) {
      remarks.add("rule-limited");
    }
    return remarks.build();
  }
}
