package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** How fast and how reliable a node's disks of one storage type are, taken together. */
@AutoValue
public abstract class NodeRate {
  /** Where the rate came from. */
  public enum Source {
    DISKS_FILE("file"),
    /** The DataNode has measured its disks, and no row gives a rate. */
    MEASURED("measured"),
    /** Nothing describes the node, so it has the medians of the nodes that are described. */
    MEDIAN("median"),
    COMMAND_LINE("flag"),
    /** Nothing describes any node of this storage type. */
    NONE("none");

    /** Its name in the output of commands. */
    public final String word;

    Source(String word) {
      this.word = word;
    }
  }

  /** Nodes without a rate count as equally fast, and get data by their capacity. */
  public static final NodeRate UNKNOWN =
      builder().diskBytesPerSecond(1).source(Source.NONE).build();

  private static final double DEFAULT_LIFE_HOURS = 30_000;

  /** How many times as long a read takes when it meets a fault (k). */
  private static final double FAULTY_READ_COST = 3;

  /** The sequential read rate of the disks, whatever the network can carry. */
  public abstract double diskBytesPerSecond();

  public abstract OptionalDouble linkBytesPerSecond();

  /** The DataNode's own figure for the disks, which the disks file may overrule. */
  public abstract OptionalDouble measuredBytesPerSecond();

  /**
   * The part of the reads that were seen neither to fail nor to stall. It takes the place of age.
   */
  public abstract OptionalDouble observedReliability();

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
        .model(ReliabilityModel.OFF)
        .source(Source.DISKS_FILE);
  }

  public final boolean isKnown() {
    return source() != Source.NONE;
  }

  public final boolean isAssumed() {
    return source() == Source.MEDIAN;
  }

  /** The sequential read rate (DR), as far as the node's link can carry it. */
  public final double bytesPerSecond() {
    return withinLink(diskBytesPerSecond());
  }

  /**
   * The chance that a read meets no fault (R). By age, it stays at 0 for disks past twice their
   * life.
   */
  public final double reliability() {
    return observedReliability()
        .orElse(
            model() == ReliabilityModel.OFF
                ? 1
                : Math.max(0, 1 - powerOnHours() / (2 * lifeHours())));
  }

  /** The rate that readers can expect once faulty reads are counted (w). */
  public final double effectiveBytesPerSecond() {
    return withinLink(diskBytesPerSecond() / meanReadCost(reliability()));
  }

  /** How many times as long the mean read takes as one that meets no fault. */
  public static double meanReadCost(double reliability) {
    return FAULTY_READ_COST - (FAULTY_READ_COST - 1) * reliability;
  }

  /** What the node's share of the data is proportional to. */
  public final double weightedRate() {
    return effectiveBytesPerSecond() * weight();
  }

  private double withinLink(double bytesPerSecond) {
    return Math.min(bytesPerSecond, linkBytesPerSecond().orElse(Double.MAX_VALUE));
  }

  /** Builds a {@link NodeRate}; only the rate has no default. */
  @AutoValue.Builder
  public abstract static class Builder {
    public abstract Builder diskBytesPerSecond(double value);

    public abstract Builder linkBytesPerSecond(double value);

    public abstract Builder measuredBytesPerSecond(double value);

    public abstract Builder observedReliability(double value);

    public abstract Builder powerOnHours(double value);

    public abstract Builder lifeHours(double value);

    public abstract Builder weight(double value);

    public abstract Builder maxTasks(int value);

    public abstract Builder model(ReliabilityModel value);

    public abstract Builder source(Source value);

    public abstract NodeRate build();
  }
}
