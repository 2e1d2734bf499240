package io.hdfsentropy.balancer.namenode;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingInt;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.collect.Ordering;
import com.google.common.collect.Streams;
import com.google.common.math.Quantiles;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.MoveLimits;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.AnyMonitor;
import io.hdfsentropy.support.admin.DiskBlocks;
import io.hdfsentropy.support.admin.MonitorClient;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.settings.InvalidSettingException;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What can be learned from one nameservice without its lock. */
public final class Nameservice {
  private static final Logger LOG = LoggerFactory.getLogger(Nameservice.class);

  private static final int NODES_SAMPLED = 4;

  public final URI uri;
  public final String blockPool;
  public final DistributedFileSystem fs;
  public final MeasuredRates measured;
  final AnyMonitor monitor;
  private final Configuration conf;

  private OptionalInt usualReplication = OptionalInt.empty();

  private Nameservice(URI uri, Configuration conf) throws IOException {
    this.uri = uri;
    this.conf = conf;
    this.fs = (DistributedFileSystem) FileSystem.get(uri, conf);
    this.monitor = new AnyMonitor(MonitorClient.ofNameservice(uri, conf));
    this.measured = new MeasuredRates(monitor);
    NamenodeProtocol nameNode = connect();
    try {
      this.blockPool = nameNode.versionRequest().getBlockPoolID();
    } finally {
      RPC.stopProxy(nameNode);
    }
  }

  /** Returns each nameservice once, even with several addresses, or it would lock itself out. */
  public static Collection<Nameservice> all(Configuration conf) throws IOException {
    Map<String, Nameservice> byBlockPool = new LinkedHashMap<>();
    for (URI uri : new TreeSet<>(DFSUtil.getInternalNsRpcUris(conf))) {
      Nameservice nameservice = new Nameservice(uri, conf);
      byBlockPool.putIfAbsent(nameservice.blockPool, nameservice);
    }
    if (byBlockPool.isEmpty()) {
      throw new InvalidSettingException(
          "No HDFS is configured: set fs.defaultFS, or pass -fs hdfs://NAMENODE");
    }
    for (Nameservice each : byBlockPool.values()) {
      byBlockPool.values().stream()
          .filter(other -> !other.equals(each))
          .forEach(other -> each.measured.fallBackOn(other.monitor));
    }
    return byBlockPool.values();
  }

  public List<DatanodeStorageReport> liveNodes() throws IOException {
    return Arrays.asList(
        fs.getClient().getDatanodeStorageReport(HdfsConstants.DatanodeReportType.LIVE));
  }

  /** Standbys are told too, for after a failover. Those that cannot be told are passed over. */
  public void tellNameNodes(List<String> news) {
    for (MonitorClient nameNode : MonitorClient.ofNameservice(uri, conf)) {
      try {
        nameNode.ask(news);
      } catch (IOException e) {
        LOG.info("{} has not heard from the balancer: {}", nameNode.address(), UserText.causeOf(e));
      }
    }
  }

  /** The median number of holders among some blocks of these nodes; empty if none is listed. */
  public OptionalInt usualReplication(Collection<DatanodeInfo> nodes, MoveLimits limits)
      throws IOException {
    if (usualReplication.isPresent()) {
      return usualReplication;
    }
    List<Integer> holders = new ArrayList<>();
    NamenodeProtocol nameNode = connect();
    try {
      for (DatanodeInfo node :
          Ordering.from(comparingInt(DatanodeInfo::getNumBlocks))
              .greatestOf(nodes, NODES_SAMPLED)) {
        ReleaseBridge.getBlocks(
                nameNode, node, null, limits.maxListingBytes(), limits.minBlockBytes(), 0)
            .forEach(block -> holders.add(block.getDatanodeUuids().length));
      }
    } finally {
      RPC.stopProxy(nameNode);
    }
    if (!holders.isEmpty()) {
      usualReplication = OptionalInt.of((int) Quantiles.median().compute(holders));
    }
    return usualReplication;
  }

  /** The capacity changes when a node dies or joins, and is far cheaper to get than the nodes. */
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

  public long blocksToDelete() throws IOException {
    return fs.getPendingDeletionBlocksCount();
  }

  /**
   * Looks at so many of a disk's blocks. Their count is unknown unless an active monitor answers.
   */
  DiskBlocks blocksOn(DisksToEmpty.Entry disk, int limit, OptionalLong from) throws IOException {
    List<String> command =
        Lists.newArrayList(
            AdminProtocol.DISK_BLOCKS, disk.node.id(), disk.disk.id(), String.valueOf(limit));
    from.ifPresent(id -> command.add(String.valueOf(id)));
    return DiskBlocks.read(
        monitor.ask(command).orElseGet(Json::object), disk.node.id(), disk.disk.storageType());
  }

  /** Returns the lastingly hot blocks on these nodes. Fails if no active NameNode answers. */
  public HotBlocks hotBlocks(Set<String> liveNodes) throws IOException {
    IOException failure = new IOException("No NameNode of " + uri + " is active");
    for (MonitorClient monitor : MonitorClient.ofNameservice(uri, conf)) {
      try {
        JsonNode report = monitor.ask(AdminProtocol.HOT_BLOCKS);
        if (report.path("haState").asText().equals("active")) {
          return readHotBlocks(report, liveNodes);
        }
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  private NamenodeProtocol connect() throws IOException {
    return NameNodeProxies.createProxy(conf, uri, NamenodeProtocol.class).getProxy();
  }

  private static HotBlocks readHotBlocks(JsonNode report, Set<String> liveNodes) {
    HotBlocks hot = new HotBlocks(report.path("otherBytes").asDouble());
    for (JsonNode block : report.path("blocks")) {
      JsonNode types = block.path("holders");
      List<String> holders =
          Streams.stream(types.fieldNames()).filter(liveNodes::contains).collect(toImmutableList());
      for (String node : holders) {
        hot.add(
            Replica.of(
                block.path("id").asLong(),
                block.path("stamp").asLong(),
                block.path("bytes").asLong(),
                node,
                types.path(node).asText(),
                holders),
            block.path("reads").asDouble() / types.size());
      }
    }
    return hot;
  }
}
