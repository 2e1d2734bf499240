package io.hdfsentropy.cli.nodes;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.support.cluster.NodeReports;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;

/** Turns a NameNode's reports on its DataNodes into a listing. */
public final class LiveListing {
  private LiveListing() {}

  public static NodeListing.Builder of(List<DatanodeStorageReport> live, List<DatanodeInfo> dead) {
    NodeListing.Builder listing = NodeListing.builder();
    Set<String> immovable = new TreeSet<>();
    for (DatanodeStorageReport report : live) {
      ClusterNode node =
          NodeReports.toLiveNode(report.getDatanodeInfo(), report.getStorageReports());
      List<Disk> disks = new ArrayList<>();
      for (Disk disk : node.isInService() ? node.disks() : ImmutableList.<Disk>of()) {
        if (StorageType.valueOf(disk.storageType()).isMovable()) {
          disks.add(disk);
        } else {
          immovable.add(disk.storageType());
        }
      }
      listing.add(
          node.with(node.state(), disks.isEmpty() ? usedOn(report.getDatanodeInfo()) : disks));
    }
    for (DatanodeInfo node : dead) {
      NodeState state = NodeState.ofDead(node.getAdminState().toString());
      listing.add(NodeReports.toNode(node, state).with(state, usedOn(node)));
    }
    immovable.forEach(
        type ->
            listing
                .gapsBuilder()
                .add(type + " storage is left out, as no balancer moves its blocks."));
    return listing;
  }

  /** Of a node that is left out, only the used bytes are of interest. */
  private static List<Disk> usedOn(DatanodeInfo node) {
    return ImmutableList.of(Disk.total(0, Math.max(0, node.getDfsUsed()), 0));
  }
}
