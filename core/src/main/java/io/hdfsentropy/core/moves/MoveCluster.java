package io.hdfsentropy.core.moves;

import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import java.io.IOException;

/** What the choosers of moves ask of the cluster. Nodes are given by their IDs. */
public interface MoveCluster {
  String rackOf(String node);

  /** Whether the operator lets the node give replicas up. */
  boolean mayGive(String node);

  /** Whether the operator lets the node receive replicas. */
  boolean mayTake(String node);

  /** Whether the operator lets the node send a block for another. */
  boolean mayProxy(String node);

  /** Whether the placement policy allows the replica on the target instead of its source. */
  boolean allows(Replica replica, String target);

  /** Lists about this many bytes of the source's replicas, by the IDs of their disks. */
  ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes)
      throws IOException;
}
