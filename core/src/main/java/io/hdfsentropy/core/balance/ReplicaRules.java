package io.hdfsentropy.core.balance;

import com.google.common.collect.ImmutableMap;
import com.google.common.math.LongMath;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * The most bytes that Hadoop's placement rules leave to one node or rack: a node holds one replica
 * of a block, and a rack all but one. The reports do not tell the files' replication, so all count
 * as having the usual one.
 */
public final class ReplicaRules {
  public static final ReplicaRules NONE =
      new ReplicaRules(Long.MAX_VALUE, Long.MAX_VALUE, ImmutableMap.of());

  final long maxNodeBytes;
  final long maxRackBytes;
  private final Map<String, String> racksByNode;

  private ReplicaRules(long maxNodeBytes, long maxRackBytes, Map<String, String> racksByNode) {
    this.maxNodeBytes = maxNodeBytes;
    this.maxRackBytes = maxRackBytes;
    this.racksByNode = racksByNode;
  }

  /** Takes the storages of all types, since a block's replicas may be on several. */
  public static ReplicaRules of(Collection<NodeStorage> cluster, int replication) {
    Map<String, String> racks = new HashMap<>();
    long bytes = 0;
    for (NodeStorage storage : cluster) {
      bytes += storage.usage().usedBytes();
      if (!storage.usage().drained()) {
        ClusterNode node = storage.node();
        // A node whose rack is not known may be on any, and so limits nothing.
        racks.put(node.id(), node.rack().isEmpty() ? node.id() : node.rack());
      }
    }
    int replicas = Math.min(replication, racks.size());
    if (replicas <= 1) {
      return NONE;
    }
    long oneOfEach = LongMath.divide(bytes, replicas, RoundingMode.UP);
    boolean hasOneRack = racks.values().stream().distinct().count() == 1;
    return new ReplicaRules(
        oneOfEach, hasOneRack ? Long.MAX_VALUE : oneOfEach * (replicas - 1), racks);
  }

  String rackOf(NodeUsage node) {
    return racksByNode.getOrDefault(node.id(), "");
  }
}
