package io.hdfsentropy.support.cluster;

import com.google.common.base.Strings;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableListMultimap;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateSnapshot;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/** Puts what Hadoop reports of its DataNodes into the terms of the model. */
public final class NodeReports {
  private NodeReports() {}

  /** Leaves out the disks that have failed, are read-only, or can store nothing. */
  public static ClusterNode toNode(DatanodeInfo node, NodeState state, StorageReport... storages) {
    List<Disk> disks = new ArrayList<>(storages.length);
    for (StorageReport report : storages) {
      DatanodeStorage storage = report.getStorage();
      if (!report.isFailed()
          && storage.getState() == DatanodeStorage.State.NORMAL
          && report.getCapacity() > 0) {
        disks.add(
            Disk.of(
                storage.getStorageID(),
                storage.getStorageType().name(),
                report.getCapacity(),
                Math.max(0, report.getDfsUsed()),
                report.getRemaining()));
      }
    }
    // A node of the hosts file that has never registered may have only its address.
    String host = Strings.isNullOrEmpty(node.getHostName()) ? node.getIpAddr() : node.getHostName();
    return ClusterNode.of(
        Strings.nullToEmpty(node.getDatanodeUuid()),
        host,
        node.getIpAddr(),
        node.getXferPort(),
        Strings.nullToEmpty(node.getNetworkLocation()),
        state,
        disks);
  }

  public static ClusterNode toLiveNode(DatanodeInfo node, StorageReport... storages) {
    return toNode(node, NodeState.ofLive(node.getAdminState().toString()), storages);
  }

  /** The storages of a NameNode's live nodes, by type, with their rates as of today. */
  public static ImmutableListMultimap<String, NodeStorage> storagesOf(
      Collection<DatanodeDescriptor> nodes, RateSnapshot rates, double maxFullness) {
    return rates.storagesByType(
        Collections2.transform(nodes, node -> toLiveNode(node, node.getStorageReports())),
        maxFullness,
        LocalDate.now(ZoneOffset.UTC));
  }
}
