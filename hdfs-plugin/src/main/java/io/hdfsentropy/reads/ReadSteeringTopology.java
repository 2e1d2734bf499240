package io.hdfsentropy.reads;

import io.hdfsentropy.core.reads.BlockSizes;
import io.hdfsentropy.support.cluster.SteeredTopology;
import io.hdfsentropy.support.runtime.FaultLog;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToIntBiFunction;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hadoop's network topology, except that a reader is sent first to the replica that will answer
 * first, unless a nearer one is about as good. Name it in {@code dfs.net.topology.impl}.
 */
public final class ReadSteeringTopology extends DFSNetworkTopology
    implements Configurable, SteeredTopology {
  private static final Logger LOG = LoggerFactory.getLogger(ReadSteeringTopology.class);

  private final FaultLog faults = new FaultLog(LOG, "The read order fell back to stock");
  private final ToIntBiFunction<Node, Node> distanceFromDataNode = this::distanceInTree;
  private volatile @Nullable Configuration conf;
  private volatile @Nullable ReadSteering steering;

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    try {
      steering = new ReadSteering(this, conf, faults);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  @Override
  public long faultCount() {
    return faults.count();
  }

  @Override
  public OptionalDouble remoteReadsOn(DatanodeInfo node) {
    ReadSteering current = steering;
    return current == null ? OptionalDouble.empty() : current.remoteReadsOn(node);
  }

  @Override
  public void expectSortsOf(BlockSizes sizes) {
    ReadSteering current = steering;
    if (current != null) {
      current.expectSortsOf(sizes);
    }
  }

  @Override
  public @Nullable Configuration getConf() {
    return conf;
  }

  @Override
  public <T extends Node> void sortByDistance(
      Node reader, T[] replicas, int activeCount, @Nullable Consumer<List<T>> tieBreaker) {
    if (tieBreaker != null
        || !steer(reader, replicas, activeCount, distanceFromDataNode, /* shuffle= */ true)) {
      super.sortByDistance(reader, replicas, activeCount, tieBreaker);
    }
    if (tieBreaker != null) {
      steer(reader, replicas, activeCount, distanceFromDataNode, /* shuffle= */ false);
    }
  }

  @Override
  public <T extends Node> void sortByDistanceUsingNetworkLocation(
      Node reader, T[] replicas, int activeCount, @Nullable Consumer<List<T>> tieBreaker) {
    ToIntBiFunction<Node, Node> distance = ReadSteeringTopology::distanceByLocation;
    if (tieBreaker != null
        || !steer(reader, replicas, activeCount, distance, /* shuffle= */ true)) {
      super.sortByDistanceUsingNetworkLocation(reader, replicas, activeCount, tieBreaker);
    }
    if (tieBreaker != null) {
      steer(reader, replicas, activeCount, distance, /* shuffle= */ false);
    }
  }

  private int distanceInTree(Node reader, Node replica) {
    int distance = Distances.inTree(reader, replica);
    return distance == Distances.UNKNOWN ? getWeight(reader, replica) : distance;
  }

  private static int distanceByLocation(Node reader, Node replica) {
    int distance = Distances.byLocation(reader, replica);
    return distance == Distances.UNKNOWN
        ? getWeightUsingNetworkLocation(reader, replica)
        : distance;
  }

  private boolean steer(
      Node reader,
      Node[] replicas,
      int count,
      ToIntBiFunction<Node, Node> distance,
      boolean shuffle) {
    try {
      ReadSteering current = steering;
      return current != null && current.order(reader, replicas, count, distance, shuffle);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return false;
    }
  }
}
