package io.hdfsentropy.cluster;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.InnerNode;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks at a NameNode's live DataNodes through its topology. Internal. */
public final class ClusterObserver {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterObserver.class);

  private final NetworkTopology topology;
  private final DisksWatcher disks;
  private final double maxFullness;

  /** The user, such as "placement", is named in the log. */
  public ClusterObserver(NetworkTopology topology, Configuration conf, String user) {
    this.topology = topology;
    this.disks = DisksWatcher.open(conf, user);
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
  }

  DiskTable disks() {
    return disks.get();
  }

  int nodeCount() {
    return topology.getNumOfLeaves();
  }

  List<StorageGroup> describedGroups(DiskTable table) {
    if (table.rowCount() == 0) {
      return ImmutableList.of();
    }
    List<DatanodeDescriptor> nodes = new ArrayList<>();
    collect(NodeBase.ROOT, nodes);
    return StorageGroup.observe(Descriptors.reportsOf(nodes), table, maxFullness).stream()
        .filter(StorageGroup::isDescribed)
        .collect(toImmutableList());
  }

  /** The topology's own getLeaves takes quadratic time and no lock. */
  private void collect(String location, List<DatanodeDescriptor> nodes) {
    for (Node child : topology.getDatanodesInRack(location)) {
      if (child instanceof DatanodeDescriptor) {
        nodes.add((DatanodeDescriptor) child);
      } else if (child instanceof InnerNode) {
        collect(NodeBase.getPath(child), nodes);
      }
    }
  }
}
