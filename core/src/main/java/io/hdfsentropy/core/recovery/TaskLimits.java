package io.hdfsentropy.core.recovery;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Comparator.comparingInt;

import com.google.auto.value.AutoValue;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** How much a node is given to do at once. */
@AutoValue
public abstract class TaskLimits {
  /** A node of unknown rate may send and receive at twice stock's default pace. */
  public static final TaskLimits UNDESCRIBED = of(8, 8, 8);

  /** Fewer tasks would leave the disks idle between a copy's end and the next heartbeat. */
  private static final int MIN_DERIVED_TASKS = 2;

  /** Bounds the threads and streams on a fast node, or on one with small blocks. */
  private static final int MAX_DERIVED_COPIES = 64;

  /** Orders travel by heartbeat: one heartbeat's worth runs while the next one's waits. */
  private static final double HEARTBEATS_OF_WORK = 2;

  /** Copies that all start together end together, and the disk then idles until a heartbeat. */
  private static final double HEARTBEATS_OF_ORDERS = 1.25;

  /** Stock's default pace is two copies sent and two received. */
  private static final int STOCK_COPIES = 4;

  /** The most transfers that the node can run: the denominator of its CAR. */
  public abstract int maxTasks();

  /** The most of the node's transfers that may be copies. */
  abstract int maxCopies();

  /** The most copies that may wait for a heartbeat to start them. */
  abstract int maxOrders();

  /** A node that serves clients takes part in a decode only while it is in fewer than this. */
  abstract int maxDecodesBesideClients();

  static TaskLimits of(int maxTasks, int maxCopies, int maxOrders) {
    return of(maxTasks, maxCopies, maxOrders, maxCopies);
  }

  static TaskLimits of(int maxTasks, int maxCopies, int maxOrders, int maxDecodes) {
    checkArgument(maxTasks > 0 && maxCopies > 0 && maxOrders > 0, "limits must be positive");
    return new AutoValue_TaskLimits(maxTasks, maxCopies, maxOrders, maxDecodes);
  }

  /** The limits of each node with a known rate, by its ID. Its fastest type of storage counts. */
  public static Map<String, TaskLimits> byNode(
      Collection<NodeStorage> storages, long blockBytes, Duration heartbeat) {
    return storages.stream()
        .filter(storage -> storage.rate().isKnown())
        .collect(
            Collectors.toMap(
                storage -> storage.node().id(),
                storage -> of(storage.rate(), blockBytes, heartbeat),
                BinaryOperator.maxBy(comparingInt(TaskLimits::maxTasks))));
  }

  /** The operator's figure, or else as few tasks as keep the disks busy between heartbeats. */
  public static TaskLimits of(NodeRate rate, long blockBytes, Duration heartbeat) {
    if (rate.maxTasks().isPresent()) {
      int tasks = rate.maxTasks().getAsInt();
      return of(tasks, tasks, tasks);
    }
    double blocksPerHeartbeat = rate.bytesPerSecond() * heartbeat.toMillis() / 1000 / blockBytes;
    int tasks = derived(HEARTBEATS_OF_WORK * blocksPerHeartbeat);
    int orders = derived(HEARTBEATS_OF_ORDERS * blocksPerHeartbeat);
    // The decodes and one read together are one heartbeat's work.
    int decodes = Ints.constrainToRange(tasks / 2 - 1, 1, MAX_DERIVED_COPIES);
    return of(
        tasks, Math.min(tasks, MAX_DERIVED_COPIES), Math.min(orders, MAX_DERIVED_COPIES), decodes);
  }

  /** Returns these limits with no more copies than stock would give the node by default. */
  public final TaskLimits atStockPace() {
    return of(
        maxTasks(), Math.min(maxCopies(), STOCK_COPIES), maxOrders(), maxDecodesBesideClients());
  }

  /** Clients cannot squeeze the node's copies below this. */
  final int guaranteedCopies() {
    return Ints.constrainToRange(maxTasks() / 2, MIN_DERIVED_TASKS, STOCK_COPIES);
  }

  private static int derived(double tasks) {
    return (int) Longs.constrainToRange(Math.round(tasks), MIN_DERIVED_TASKS, Integer.MAX_VALUE);
  }
}
