package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;
import java.util.OptionalInt;

/** How fast and how reliable a node's disks of one storage type are, taken together. */
@AutoValue
public abstract class NodeRate {
  /** Where the figures came from. */
  public enum Source {
    DISKS_FILE,
    /** No row describes the node, so it has the medians of the nodes that have one. */
    MEDIAN,
    COMMAND_LINE,
    /** Nothing describes any node of this storage type. */
    NONE
  }

  /** Nodes without a rate count as equally fast, and get data by their capacity. */
  public static final NodeRate UNKNOWN = builder().bytesPerSecond(1).source(Source.NONE).build();

  private static final double DEFAULT_LIFE_HOURS = 30_000;

  /** How many times as long a read takes when it meets a fault (k). */
  private static final double FAULTY_READ_COST = 3;

  /** The sequential read rate (DR). */
  public abstract double bytesPerSecond();

  /** The mean age (T). */
  public abstract double powerOnHours();

  public abstract double lifeHours();

  /** The operator's factor on the node's share of the data; 0 drains the node. */
  public abstract double weight();

  /** The most transfers that the node can run at once, if the operator has said. */
  public abstract OptionalInt maxTasks();

  public abstract Source source();

  public abstract ReliabilityModel model();

  public abstract Builder toBuilder();

  public static Builder builder() {
    return new AutoValue_NodeRate.Builder()
        .powerOnHours(0)
        .lifeHours(DEFAULT_LIFE_HOURS)
        .weight(1)
        .model(ReliabilityModel.AGE)
        .source(Source.DISKS_FILE);
  }

  public final boolean isKnown() {
    return source() != Source.NONE;
  }

  public final boolean isAssumed() {
    return source() == Source.MEDIAN;
  }

  /** The chance that a read meets no fault (R). It stays at 0 for disks past twice their life. */
  public final double reliability() {
    return model() == ReliabilityModel.OFF
        ? 1
        : Math.max(0, 1 - powerOnHours() / (2 * lifeHours()));
  }

  /** The rate that readers can expect once faulty reads are counted (w). */
  public final double effectiveBytesPerSecond() {
    return bytesPerSecond() / (FAULTY_READ_COST - (FAULTY_READ_COST - 1) * reliability());
  }

  /** What the node's share of the data is proportional to. */
  public final double weightedRate() {
    return effectiveBytesPerSecond() * weight();
  }

  /** Builds a {@link NodeRate}; only the rate has no default. */
  @AutoValue.Builder
  public abstract static class Builder {
    public abstract Builder bytesPerSecond(double value);

    public abstract Builder powerOnHours(double value);

    public abstract Builder lifeHours(double value);

    public abstract Builder weight(double value);

    public abstract Builder maxTasks(int value);

    public abstract Builder model(ReliabilityModel value);

    public abstract Builder source(Source value);

    public abstract NodeRate build();
  }
}
