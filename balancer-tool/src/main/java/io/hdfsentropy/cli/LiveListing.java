package io.hdfsentropy.cli;

import com.google.common.base.Strings;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.plan.LeftOutNode;
import io.hdfsentropy.core.plan.NodeListing;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;

/** Turns a NameNode's reports on its DataNodes into a listing. */
final class LiveListing {
  private LiveListing() {}

  static NodeListing of(List<DatanodeStorageReport> live, List<DatanodeInfo> dead) {
    NodeListing.Builder listing = NodeListing.builder();
    Set<String> counted = new HashSet<>();
    for (StorageGroup group : StorageGroup.observe(live, DiskTable.EMPTY, 1)) {
      if (!group.type().isMovable()) {
        listing
            .gapsBuilder()
            .add(group.type() + " storage is left out, as no balancer moves its blocks.");
        continue;
      }
      for (GroupMember member : group.members()) {
        listing.add(member.space());
        counted.add(member.node().getDatanodeUuid());
      }
    }
    for (DatanodeStorageReport report : live) {
      DatanodeInfo node = report.getDatanodeInfo();
      if (!counted.contains(node.getDatanodeUuid())) {
        listing.leaveOut(
            leftOut(
                node,
                LeftOutNode.reasonFor(node.getAdminState().toString())
                    .orElse(LeftOutNode.Reason.NO_STORAGE)));
      }
    }
    dead.forEach(
        node ->
            listing.leaveOut(
                leftOut(node, LeftOutNode.reasonIfDead(node.getAdminState().toString()))));
    return listing.build();
  }

  private static LeftOutNode leftOut(DatanodeInfo node, LeftOutNode.Reason reason) {
    // A node of the hosts file that has never registered may have no name.
    String host = Strings.isNullOrEmpty(node.getHostName()) ? node.getIpAddr() : node.getHostName();
    return LeftOutNode.of(
        host, node.getIpAddr(), node.getXferPort(), Math.max(0, node.getDfsUsed()), reason);
  }
}
