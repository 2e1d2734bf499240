package io.hdfsentropy.simulator;

import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.MoveLedger;
import io.hdfsentropy.core.balance.MoveQuotas;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** The heap that core's structures retain, in a cluster of mixed nodes that has lost a rack. */
final class Footprint {
  private final Cluster cluster;

  Footprint(Size size) {
    Simulation hdfs = new Simulation(size, /* seed= */ 0, new Timings());
    hdfs.addRacks(50, Hardware.OLD);
    hdfs.fillTo(70);
    hdfs.addRacks(50, Hardware.NEW);
    hdfs.fillTo(50);
    cluster = hdfs.cluster;
    cluster.kill(cluster.newestRack());
    cluster.awaitReports();
  }

  /** The tick makes new reports, which replace as many old ones. */
  long placementBytes() {
    return retainedBytes(() -> new Placement(cluster, new Random(0), new Timings()).nextChooser());
  }

  long balancingBytes() {
    return retainedBytes(
        () -> {
          BalancePlan plan = InstantMoves.plan(cluster);
          return List.of(
              plan,
              new MoveLedger(
                  new MoveQuotas(plan, InstantMoves.GOAL, Block.BYTES),
                  MoveLedger.Reach.BOTH_QUOTAS));
        });
  }

  long ringBytes() {
    return retainedBytes(
        () -> {
          RecoveryRounds recovery = newRecovery();
          recovery.admitNewcomers();
          return recovery;
        });
  }

  long backlogBytes() {
    return retainedBytes(
        () -> {
          RecoveryRounds recovery = newRecovery();
          recovery.offer(
              cluster.blocks().stream()
                  .filter(block -> block.holders.size() < Block.REPLICAS)
                  .toList());
          return recovery;
        });
  }

  private RecoveryRounds newRecovery() {
    return new RecoveryRounds(cluster, new Random(0), new Timings());
  }

  /** What a collection frees once the structure is let go of. */
  private static long retainedBytes(Supplier<Object> structure) {
    // The first reading loads classes, which would count against the structure.
    liveBytes();
    return liveBytesWith(structure) - liveBytes();
  }

  private static long liveBytesWith(Supplier<Object> structure) {
    Object held = structure.get();
    try {
      return liveBytes();
    } finally {
      Reference.reachabilityFence(held);
    }
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
