package io.hdfsentropy.cluster;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.disks.NodeAddress;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.net.InnerNode;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;

/** Reads the NameNode's own records of its DataNodes. Internal. */
public final class Descriptors {
  private Descriptors() {}

  /** The live nodes. The topology's own getLeaves takes quadratic time and no lock. */
  public static List<DatanodeDescriptor> in(NetworkTopology topology) {
    List<DatanodeDescriptor> nodes = new ArrayList<>();
    collect(topology, NodeBase.ROOT, nodes);
    return nodes;
  }

  /** Reports whose {@code DatanodeInfo} is the descriptor itself. */
  public static List<DatanodeStorageReport> reportsOf(List<DatanodeDescriptor> nodes) {
    return nodes.stream()
        .map(node -> new DatanodeStorageReport(node, node.getStorageReports()))
        .collect(toImmutableList());
  }

  public static NodeAddress addressOf(DatanodeInfo node) {
    return NodeAddress.of(node.getHostName(), node.getIpAddr(), node.getXferPort());
  }

  private static void collect(
      NetworkTopology topology, String location, List<DatanodeDescriptor> nodes) {
    for (Node child : topology.getDatanodesInRack(location)) {
      if (child instanceof DatanodeDescriptor) {
        nodes.add((DatanodeDescriptor) child);
      } else if (child instanceof InnerNode) {
        collect(topology, NodeBase.getPath(child), nodes);
      }
    }
  }
}
