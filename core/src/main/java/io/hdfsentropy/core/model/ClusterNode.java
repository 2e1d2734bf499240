package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import java.util.List;

/** A DataNode and its working disks, as a NameNode or a saved report describes it. */
@AutoValue
public abstract class ClusterNode {
  /** The DataNode's UUID; for a node of a saved report, its address and port. */
  public abstract String id();

  public abstract String host();

  public abstract String ipAddress();

  public abstract int port();

  public abstract String rack();

  public abstract NodeState state();

  public abstract ImmutableList<Disk> disks();

  public static ClusterNode of(
      String id, String host, String ip, int port, String rack, NodeState state, List<Disk> disks) {
    return new AutoValue_ClusterNode(id, host, ip, port, rack, state, ImmutableList.copyOf(disks));
  }

  /** A node that is known only by its names, as those of a saved report or of a what-if are. */
  public static ClusterNode named(String host, String ip, int port, NodeState state, Disk total) {
    return of(ip + ":" + port, host, ip, port, "", state, ImmutableList.of(total));
  }

  /** The rack is empty where it is not known. */
  public final ClusterNode onRack(String newRack) {
    return of(id(), host(), ipAddress(), port(), newRack, state(), disks());
  }

  public final ClusterNode with(NodeState newState, List<Disk> newDisks) {
    return of(id(), host(), ipAddress(), port(), rack(), newState, newDisks);
  }

  public final NodeAddress address() {
    return NodeAddress.of(host(), ipAddress(), port());
  }

  public final boolean isInService() {
    return state() == NodeState.IN_SERVICE;
  }

  public final long usedBytes() {
    return disks().stream().mapToLong(Disk::usedBytes).sum();
  }
}
