package io.hdfsentropy.simulator;

import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.placement.Candidate;
import io.hdfsentropy.core.placement.LoadRanking;
import io.hdfsentropy.core.placement.PlacementGroup;
import io.hdfsentropy.core.placement.PlacementStrategy;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The cluster as placement sees it for one second; it stands for the plugin's GroupView. */
final class PlacementView {
  final WriteRota<Node> rota;
  final LoadRanking<Node> loads;

  private final int madeAtSecond;
  private final long[] unreportedBlocks;

  PlacementView(Cluster cluster, @Nullable PlacementView previous) {
    madeAtSecond = cluster.second();
    unreportedBlocks = new long[cluster.nodes().size()];
    List<Candidate<Node>> candidates = new ArrayList<>();
    for (Node node : cluster.liveNodes()) {
      unreportedBlocks[node.number] = previous == null ? 0 : previous.givenSinceHeartbeat(node);
      NodeUsage reported = node.reportedUsage();
      long usedBytes = reported.usedBytes() + unreportedBlocks[node.number] * Block.BYTES;
      candidates.add(
          Candidate.of(
              node,
              node.rack,
              reported.withUsedBytes(usedBytes),
              node.capacityBytes() - usedBytes));
    }
    PlacementGroup<Node> group = new PlacementGroup<>(candidates, Block.BYTES);
    rota =
        new WriteRota<>(group, PlacementStrategy.ENTROPY, previous == null ? null : previous.rota);
    loads =
        new LoadRanking<>(group, madeAtSecond * 1000L, previous == null ? null : previous.loads);
  }

  private long givenSinceHeartbeat(Node node) {
    boolean isNewcomer = node.number >= unreportedBlocks.length;
    return isNewcomer || node.hasReportedAfter(madeAtSecond)
        ? 0
        : unreportedBlocks[node.number] + rota.blocksGiven(node);
  }
}
