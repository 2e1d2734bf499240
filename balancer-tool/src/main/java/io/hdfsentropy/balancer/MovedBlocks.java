package io.hdfsentropy.balancer;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** What a pass has done to each block, since listings are older than the moves. */
final class MovedBlocks {
  private final Set<Long> moving = new HashSet<>();
  private final ListMultimap<Long, Map.Entry<DatanodeInfo, DatanodeInfo>> sourcesAndTargets =
      MultimapBuilder.hashKeys().arrayListValues(1).build();

  int size() {
    return sourcesAndTargets.size();
  }

  /** Two moves of one block, each allowed alone, could together cost it a rack. */
  boolean isMoving(Replica replica) {
    return moving.contains(replica.groupId());
  }

  /** With today's holders; empty if this very replica has left or has only just arrived. */
  Optional<Replica> update(Replica listed) {
    if (!sourcesAndTargets.containsKey(listed.groupId())) {
      return Optional.of(listed);
    }
    Set<DatanodeInfo> holders = new LinkedHashSet<>(listed.holders());
    for (Map.Entry<DatanodeInfo, DatanodeInfo> move : sourcesAndTargets.get(listed.groupId())) {
      if (move.getKey().equals(listed.source()) || move.getValue().equals(listed.source())) {
        return Optional.empty();
      }
      holders.remove(move.getKey());
      holders.add(move.getValue());
    }
    return Optional.of(listed.withHolders(holders));
  }

  /** A node that has given the block up may not have deleted it yet, and would refuse it. */
  boolean hasLeft(Replica replica, DatanodeInfo node) {
    return sourcesAndTargets.containsKey(replica.groupId())
        && sourcesAndTargets.get(replica.groupId()).stream()
            .anyMatch(move -> move.getKey().equals(node));
  }

  void started(Move move) {
    moving.add(move.replica().groupId());
  }

  void succeeded(Move move) {
    moving.remove(move.replica().groupId());
    sourcesAndTargets.put(
        move.replica().groupId(), Maps.immutableEntry(move.replica().source(), move.target()));
  }

  void failed(Move move) {
    moving.remove(move.replica().groupId());
  }
}
