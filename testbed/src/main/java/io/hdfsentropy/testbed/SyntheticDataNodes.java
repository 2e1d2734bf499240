package io.hdfsentropy.testbed;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.AtomicLongMap;
import com.google.common.util.concurrent.MoreExecutors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.common.StorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNodeLayoutVersion;
import org.apache.hadoop.hdfs.server.protocol.BlockCommand;
import org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.hdfs.server.protocol.HeartbeatResponse;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.hdfs.server.protocol.ReceivedDeletedBlockInfo;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.hdfs.server.protocol.StorageReceivedDeletedBlocks;
import org.apache.hadoop.net.StaticMapping;
import org.apache.hadoop.util.VersionInfo;

/**
 * DataNodes that exist only in a real NameNode's memory, so that there can be thousands. They have
 * production's rates, send staggered heartbeats with 200 idle transfers each, and make the copies
 * that they are told to at the speed of one disk, or of their link if that is less.
 */
public final class SyntheticDataNodes implements AutoCloseable {
  private static final int IDLE_TRANSFERS = 200;
  private static final double DISK_BYTES_PER_SECOND = 200e6;
  private static final double LINK_BYTES_PER_SECOND = 1250e6;
  private static final long TICK_MILLIS = 20;
  private static final int TICKS_PER_HEARTBEAT = 150;

  private record Copy(String source, String target, String storage, Block block, long endNanos) {}

  private final NamenodeProtocols nameNode;
  private final NamespaceInfo namespace;
  private final List<DatanodeDescriptor> nodes;
  private final Map<String, DatanodeRegistration> registrations = new HashMap<>();
  private final Map<String, String> racks = new HashMap<>();
  private final Queue<Copy> running = new PriorityQueue<>(comparingLong(Copy::endNanos));
  private final Multiset<String> sending = HashMultiset.create();
  private final Multiset<String> receiving = HashMultiset.create();
  private final AtomicLongMap<String> bytesByNode = AtomicLongMap.create();
  private final ScheduledExecutorService heartbeats = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> beating;
  private final AtomicLong copies = new AtomicLong();
  private final AtomicLong copiesAcrossRacks = new AtomicLong();
  private int ticks;

  /**
   * The nodes are named gen0-*, gen1-* and gen2-*, which the cluster's disks file then describes.
   */
  public SyntheticDataNodes(TestCluster cluster, int count) throws IOException {
    this(cluster, count, SyntheticCluster.USUAL_DISKS);
  }

  public SyntheticDataNodes(TestCluster cluster, int count, int disksEach) throws IOException {
    cluster.writeDisksFile("host,rate_mb_per_s\ngen0-*,1500\ngen1-*,2400\n*,3000\n");
    nameNode = cluster.hdfs().getNameNodeRpc();
    namespace = nameNode.versionRequest();
    nodes = new SyntheticCluster(new HdfsConfiguration(), count, disksEach).nodes;
    StorageInfo storage =
        new StorageInfo(
            DataNodeLayoutVersion.getCurrentLayoutVersion(),
            namespace.getNamespaceID(),
            namespace.getClusterID(),
            namespace.getCTime(),
            HdfsServerConstants.NodeType.DATA_NODE);
    for (DatanodeDescriptor node : nodes) {
      StaticMapping.addNodeToRack(node.getHostName(), node.getNetworkLocation());
      racks.put(node.getDatanodeUuid(), node.getNetworkLocation());
      registrations.put(
          node.getDatanodeUuid(),
          nameNode.registerDatanode(
              new DatanodeRegistration(
                  node, storage, new ExportedBlockKeys(), VersionInfo.getVersion())));
    }
    for (DatanodeDescriptor node : nodes) {
      sendHeartbeat(node);
    }
    beating = heartbeats.scheduleAtFixedRate(this::tick, TICK_MILLIS, TICK_MILLIS, MILLISECONDS);
  }

  public List<DatanodeDescriptor> nodes() {
    return List.copyOf(nodes);
  }

  public long copiesMade() {
    checkState(!beating.isDone(), "The heartbeats have failed");
    return copies.get();
  }

  public long copiesAcrossRacks() {
    return copiesAcrossRacks.get();
  }

  /** The most bytes that one node has sent and received. */
  public long bytesOfBusiestNode() {
    return bytesByNode.asMap().values().stream().mapToLong(Long::longValue).max().orElse(0);
  }

  @Override
  public void close() {
    beating.cancel(false);
    MoreExecutors.shutdownAndAwaitTermination(heartbeats, TestCluster.PATIENCE);
  }

  private void tick() {
    try {
      while (!running.isEmpty() && running.element().endNanos() <= System.nanoTime()) {
        finish(running.remove());
      }
      for (int i = ticks++ % TICKS_PER_HEARTBEAT; i < nodes.size(); i += TICKS_PER_HEARTBEAT) {
        sendHeartbeat(nodes.get(i));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void sendHeartbeat(DatanodeDescriptor node) throws IOException {
    String uuid = node.getDatanodeUuid();
    HeartbeatResponse response =
        nameNode.sendHeartbeat(
            registrations.get(uuid),
            node.getStorageReports(),
            0,
            0,
            sending.count(uuid),
            IDLE_TRANSFERS + receiving.count(uuid),
            0,
            null,
            false,
            SlowPeerReports.EMPTY_REPORT,
            SlowDiskReports.EMPTY_REPORT);
    Arrays.stream(response.getCommands())
        .filter(command -> command.getAction() == DatanodeProtocol.DNA_TRANSFER)
        .forEach(command -> start(node, (BlockCommand) command));
  }

  private void start(DatanodeDescriptor source, BlockCommand command) {
    Block[] blocks = command.getBlocks();
    int streams = sending.count(source.getDatanodeUuid()) + blocks.length;
    double bytesPerSecond = Math.min(DISK_BYTES_PER_SECOND, LINK_BYTES_PER_SECOND / streams);
    for (int i = 0; i < blocks.length; i++) {
      long endNanos = System.nanoTime() + (long) (blocks[i].getNumBytes() * 1e9 / bytesPerSecond);
      DatanodeInfo from = source;
      // In a pipeline, each target passes the block on to the next.
      for (int hop = 0; hop < command.getTargets()[i].length; hop++) {
        DatanodeInfo to = command.getTargets()[i][hop];
        running.add(
            new Copy(
                from.getDatanodeUuid(),
                to.getDatanodeUuid(),
                command.getTargetStorageIDs()[i][hop],
                new Block(blocks[i]),
                endNanos));
        sending.add(from.getDatanodeUuid());
        receiving.add(to.getDatanodeUuid());
        from = to;
      }
    }
  }

  private void finish(Copy copy) throws IOException {
    ReceivedDeletedBlockInfo[] blocks = {
      new ReceivedDeletedBlockInfo(
          copy.block(), ReceivedDeletedBlockInfo.BlockStatus.RECEIVED_BLOCK, null)
    };
    nameNode.blockReceivedAndDeleted(
        registrations.get(copy.target()),
        namespace.getBlockPoolID(),
        new StorageReceivedDeletedBlocks[] {
          new StorageReceivedDeletedBlocks(new DatanodeStorage(copy.storage()), blocks)
        });
    sending.remove(copy.source());
    receiving.remove(copy.target());
    bytesByNode.addAndGet(copy.source(), copy.block().getNumBytes());
    bytesByNode.addAndGet(copy.target(), copy.block().getNumBytes());
    copies.incrementAndGet();
    if (!Objects.equals(racks.get(copy.source()), racks.get(copy.target()))) {
      copiesAcrossRacks.incrementAndGet();
    }
  }
}
