package io.hdfsentropy.cluster;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.disks.NodeAddress;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;

/** Reads the NameNode's own records of its DataNodes. Internal. */
public final class Descriptors {
  private Descriptors() {}

  /** Reports whose {@code DatanodeInfo} is the descriptor itself. */
  public static List<DatanodeStorageReport> reportsOf(List<DatanodeDescriptor> nodes) {
    return nodes.stream()
        .map(node -> new DatanodeStorageReport(node, node.getStorageReports()))
        .collect(toImmutableList());
  }

  public static NodeAddress addressOf(DatanodeInfo node) {
    return NodeAddress.of(node.getHostName(), node.getIpAddr(), node.getXferPort());
  }
}
