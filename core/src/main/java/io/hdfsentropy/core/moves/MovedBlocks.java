package io.hdfsentropy.core.moves;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What an iteration has done to each block, since listings are older than the moves. */
final class MovedBlocks {
  private final Set<Long> moving = new HashSet<>();
  private final ListMultimap<Long, Map.Entry<String, String>> sourcesAndTargets =
      MultimapBuilder.hashKeys().arrayListValues(1).build();

  int size() {
    return sourcesAndTargets.size();
  }

  /** Whether the block is moving. Two moves, each allowed alone, could cost it a rack. */
  boolean isMoving(Replica replica) {
    return moving.contains(replica.groupId());
  }

  /** Updates the replica's holders; empty if this very replica has left or only just arrived. */
  Optional<Replica> update(Replica listed) {
    if (!sourcesAndTargets.containsKey(listed.groupId())) {
      return Optional.of(listed);
    }
    Set<String> holders = new LinkedHashSet<>(listed.holders());
    for (Map.Entry<String, String> move : sourcesAndTargets.get(listed.groupId())) {
      if (move.getKey().equals(listed.source()) || move.getValue().equals(listed.source())) {
        return Optional.empty();
      }
      holders.remove(move.getKey());
      holders.add(move.getValue());
    }
    return Optional.of(listed.withHolders(holders));
  }

  /** Whether the node has given the block up. It would refuse it until it has deleted it. */
  boolean hasLeft(Replica replica, String node) {
    return sourcesAndTargets.containsKey(replica.groupId())
        && sourcesAndTargets.get(replica.groupId()).stream()
            .anyMatch(move -> move.getKey().equals(node));
  }

  void started(Move move) {
    moving.add(move.replica.groupId());
  }

  void ended(Move move, boolean succeeded) {
    moving.remove(move.replica.groupId());
    if (succeeded) {
      sourcesAndTargets.put(
          move.replica.groupId(), Maps.immutableEntry(move.replica.source(), move.target));
    }
  }
}
