package io.hdfsentropy.balancer;

import io.hdfsentropy.settings.InvalidSettingException;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.NameNodeProxies;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorageReport;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocol;
import org.apache.hadoop.ipc.RPC;

/** What can be learned from one nameservice without its lock. */
final class Nameservice {
  final URI uri;
  final String blockPool;
  final DistributedFileSystem fs;

  private Nameservice(URI uri, Configuration conf) throws IOException {
    this.uri = uri;
    this.fs = (DistributedFileSystem) FileSystem.get(uri, conf);
    NamenodeProtocol nameNode =
        NameNodeProxies.createProxy(conf, uri, NamenodeProtocol.class).getProxy();
    try {
      this.blockPool = nameNode.versionRequest().getBlockPoolID();
    } finally {
      RPC.stopProxy(nameNode);
    }
  }

  /** Each once, however many addresses lead to it: two would lock each other out. */
  static Collection<Nameservice> all(Configuration conf) throws IOException {
    Map<String, Nameservice> byBlockPool = new LinkedHashMap<>();
    for (URI uri : new TreeSet<>(DFSUtil.getInternalNsRpcUris(conf))) {
      Nameservice nameservice = new Nameservice(uri, conf);
      byBlockPool.putIfAbsent(nameservice.blockPool, nameservice);
    }
    if (byBlockPool.isEmpty()) {
      throw new InvalidSettingException(
          "No HDFS is configured: set fs.defaultFS, or pass -fs hdfs://NAMENODE");
    }
    return byBlockPool.values();
  }

  List<DatanodeStorageReport> liveNodes() throws IOException {
    return Arrays.asList(
        fs.getClient().getDatanodeStorageReport(HdfsConstants.DatanodeReportType.LIVE));
  }

  /** Changes when a node dies or joins, and is far cheaper to ask for than the nodes. */
  long capacityBytes() throws IOException {
    return fs.getStatus().getCapacity();
  }

  /** Leaves out the blocks that are lost for good. */
  long blocksToRecover() throws IOException {
    ClientProtocol nameNode = fs.getClient().getNamenode();
    return nameNode.getReplicatedBlockStats().getLowRedundancyBlocks()
        + nameNode.getECBlockGroupStats().getLowRedundancyBlockGroups();
  }

  /** The replicas on nodes that are being decommissioned, or are entering maintenance. */
  long leavingReplicas() throws IOException {
    long replicas = 0;
    for (HdfsConstants.DatanodeReportType state :
        EnumSet.of(
            HdfsConstants.DatanodeReportType.DECOMMISSIONING,
            HdfsConstants.DatanodeReportType.ENTERING_MAINTENANCE)) {
      replicas +=
          Arrays.stream(fs.getDataNodeStats(state)).mapToLong(DatanodeInfo::getNumBlocks).sum();
    }
    return replicas;
  }

  long blocksToDelete() throws IOException {
    return fs.getPendingDeletionBlocksCount();
  }
}
