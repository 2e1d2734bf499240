package io.hdfsentropy.core.recovery;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.auto.value.AutoValue;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.disks.DiskSpec;
import java.time.Duration;

/** How much a node is given to do at once. */
@AutoValue
public abstract class TaskLimits {
  /** For a node of unknown rate: enough to send and receive at twice stock's default pace. */
  public static final TaskLimits UNDESCRIBED = of(8, 8);

  /** Fewer would leave the disks idle between a copy's end and the next heartbeat. */
  private static final int MIN_DERIVED_TASKS = 2;

  /** Bounds the threads and streams on a fast node, or on one with small blocks. */
  private static final int MAX_DERIVED_TASKS = 64;

  /** Orders travel by heartbeat: one heartbeat's worth runs while the next one's waits. */
  private static final double HEARTBEATS_OF_WORK = 2;

  /** Copies that all start together end together, and the disk then idles until a heartbeat. */
  private static final double HEARTBEATS_OF_ORDERS = 1.25;

  /** Stock's default pace is two copies sent and two received. */
  private static final int STOCK_COPIES = 4;

  /** The most transfers that the node can run: the denominator of its CAR. */
  public abstract int maxTasks();

  /** The most copies that may wait for a heartbeat to start them. */
  abstract int maxOrders();

  static TaskLimits of(int maxTasks, int maxOrders) {
    checkArgument(maxTasks > 0 && maxOrders > 0, "limits must be positive");
    return new AutoValue_TaskLimits(maxTasks, maxOrders);
  }

  /** The operator's figure, or else as few tasks as keep the disks busy between heartbeats. */
  public static TaskLimits of(DiskSpec disks, long blockBytes, Duration heartbeat) {
    if (disks.maxTasks().isPresent()) {
      return of(disks.maxTasks().getAsInt(), disks.maxTasks().getAsInt());
    }
    double blocksPerHeartbeat = disks.bytesPerSecond() * heartbeat.toMillis() / 1000 / blockBytes;
    return of(
        derived(HEARTBEATS_OF_WORK * blocksPerHeartbeat),
        derived(HEARTBEATS_OF_ORDERS * blocksPerHeartbeat));
  }

  /** Clients cannot squeeze the node's copies below this. */
  final int guaranteedCopies() {
    return Ints.constrainToRange(maxTasks() / 2, MIN_DERIVED_TASKS, STOCK_COPIES);
  }

  private static int derived(double tasks) {
    return (int) Longs.constrainToRange(Math.round(tasks), MIN_DERIVED_TASKS, MAX_DERIVED_TASKS);
  }
}
