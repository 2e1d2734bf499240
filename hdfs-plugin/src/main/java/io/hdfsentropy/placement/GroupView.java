package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.placement.Candidate;
import io.hdfsentropy.core.placement.LoadRanking;
import io.hdfsentropy.core.placement.PlacementGroup;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of one storage type. A node's report is up to a heartbeat old, and not equally old for
 * all nodes, so the blocks given out since are added to it. Otherwise heavy writing would look like
 * imbalance, and overfill nodes.
 */
final class GroupView {
  /** Half a dozen write pipelines. Stock turns a node away for one, if the rest have none. */
  private static final int HARMLESS_TRANSFERS = 12;

  final WriteRota<DatanodeDescriptor> rota;
  final LoadRanking<DatanodeDescriptor> loads;
  final Set<String> racks = new HashSet<>();

  private final long madeAtMillis = Time.monotonicNow();
  private final PlacementSettings settings;
  private final IdentityHashMap<DatanodeDescriptor, Double> unreportedBlocks;
  private final IdentityHashMap<DatanodeDescriptor, DiskSpec> disks;
  private final double meanRate;

  GroupView(StorageGroup group, PlacementSettings settings, @Nullable GroupView previous) {
    this.settings = settings;
    unreportedBlocks = new IdentityHashMap<>(group.members().size());
    disks = new IdentityHashMap<>(group.members().size());
    List<Candidate<DatanodeDescriptor>> candidates = new ArrayList<>();
    for (GroupMember member : group.members()) {
      DatanodeDescriptor node = (DatanodeDescriptor) member.node();
      double unreported = previous == null ? 0 : previous.givenSinceHeartbeat(node, madeAtMillis);
      unreportedBlocks.put(node, unreported);
      racks.add(node.getNetworkLocation());
      member.disks().ifPresent(spec -> disks.put(node, spec));
      // Hadoop's own count covers slow writes, and those of other policies, but not finished ones.
      long comingBytes =
          (long)
              (Math.max(unreported, node.getBlocksScheduled(group.type())) * settings.blockBytes);
      NodeUsage usage = member.usage().withUsedBytes(member.usage().usedBytes() + comingBytes);
      candidates.add(
          Candidate.of(
              node,
              node.getNetworkLocation(),
              usage,
              Math.max(0, member.space().remainingBytes() - comingBytes)));
    }
    PlacementGroup<DatanodeDescriptor> nodes =
        new PlacementGroup<>(candidates, settings.blockBytes);
    rota = new WriteRota<>(nodes, settings.strategy, previous == null ? null : previous.rota);
    loads = new LoadRanking<>(nodes, madeAtMillis, previous == null ? null : previous.loads);
    meanRate =
        disks.values().stream().mapToDouble(DiskSpec::effectiveBytesPerSecond).average().orElse(1);
  }

  /** Whether a writer on this node gives its replica up, to relieve the node. */
  boolean writerYields(DatanodeDescriptor node, Predicate<Node> unusable) {
    return settings.overloadedWriterYields
        && loads.isOverloaded(node)
        && rota.canRelieve(node.getNetworkLocation(), unusable, ThreadLocalRandom.current());
  }

  /** A node twice as fast as the mean bears twice the transfers. 0 leaves the test to stock. */
  double transferLimit(DatanodeDescriptor node, double limitOfAverageNode) {
    DiskSpec spec = disks.get(node);
    return spec == null || settings.loadIsJudgedByVolume
        ? 0
        : Math.max(
            HARMLESS_TRANSFERS, limitOfAverageNode * spec.effectiveBytesPerSecond() / meanRate);
  }

  /** Takes the blocks to have been given out evenly over this view's life. */
  private double givenSinceHeartbeat(DatanodeDescriptor node, long nowMillis) {
    long heartbeatMillis = node.getLastUpdateMonotonic();
    if (heartbeatMillis <= madeAtMillis) {
      return unreportedBlocks.getOrDefault(node, 0.0) + rota.blocksGiven(node);
    }
    return (double) rota.blocksGiven(node)
        * Math.max(0, nowMillis - heartbeatMillis)
        / Math.max(1, nowMillis - madeAtMillis);
  }
}
