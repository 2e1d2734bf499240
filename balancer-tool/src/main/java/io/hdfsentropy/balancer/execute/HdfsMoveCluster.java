package io.hdfsentropy.balancer.execute;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Collections2;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.balancer.namenode.KeptBlocks;
import io.hdfsentropy.balancer.namenode.ReleaseBridge;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.MoveCluster;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.BlockWithLocations;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.StripedBlockWithLocations;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the questions of core's choosers from a snapshot, and from the NameNode's listings. */
final class HdfsMoveCluster implements MoveCluster {
  private static final Logger LOG = LoggerFactory.getLogger(HdfsMoveCluster.class);

  private final ClusterSnapshot snapshot;
  private final boolean namesDisks;
  private final NameNodeConnector connector;
  private final BalancerOptions options;
  private final KeptBlocks keptBlocks;

  HdfsMoveCluster(
      ClusterSnapshot snapshot,
      NameNodeConnector connector,
      BalancerOptions options,
      KeptBlocks keptBlocks) {
    this.keptBlocks = keptBlocks;
    this.snapshot = snapshot;
    this.namesDisks = options.pace.isLearned;
    this.connector = connector;
    this.options = options;
  }

  @Override
  public String rackOf(String node) {
    return snapshot.node(node).getNetworkLocation();
  }

  @Override
  public boolean mayGive(String node) {
    return snapshot.mayGive(node);
  }

  @Override
  public boolean mayTake(String node) {
    return snapshot.mayTake(node);
  }

  @Override
  public boolean mayProxy(String node) {
    return options.members.test(snapshot.node(node));
  }

  @Override
  public boolean allows(Replica replica, String target) {
    return snapshot.allows(replica, target);
  }

  @Override
  public ListMultimap<String, Replica> list(NodeStorage source, long bytes, long minBlockBytes)
      throws IOException {
    DatanodeInfo node = snapshot.node(source.node().id());
    StorageType type = StorageType.valueOf(source.storageType());
    ListMultimap<String, Replica> byDisk = ArrayListMultimap.create();
    try {
      for (BlockWithLocations listed :
          ReleaseBridge.getBlocks(
              connector, node, type, bytes, minBlockBytes, options.limits.hotBlockMillis)) {
        int position = Arrays.asList(listed.getDatanodeUuids()).indexOf(node.getDatanodeUuid());
        if (position >= 0 && listed.getStorageTypes()[position] == type) {
          byDisk.put(listed.getStorageIDs()[position], replicaAt(position, listed));
        }
      }
      Set<Long> kept = keptBlocks.among(Collections2.transform(byDisk.values(), Replica::groupId));
      return Multimaps.transformValues(
          byDisk, replica -> kept.contains(replica.groupId()) ? replica.kept() : replica);
    } catch (IOException e) {
      LOG.warn("Could not list the blocks of {}: {}", node, e.toString());
      throw e;
    }
  }

  private Replica replicaAt(int position, BlockWithLocations listed) {
    Block block = listed.getBlock();
    List<String> holders = Arrays.asList(listed.getDatanodeUuids());
    Replica whole =
        Replica.of(
                block.getBlockId(),
                block.getGenerationStamp(),
                block.getNumBytes(),
                holders.get(position),
                listed.getStorageTypes()[position].name(),
                Collections2.filter(holders, snapshot.nodes()::containsKey))
            .withPoorSenders(
                IntStream.range(0, holders.size())
                    .filter(
                        i ->
                            snapshot
                                .healthOf(holders.get(i), listed.getStorageIDs()[i])
                                .isAvoided())
                    .mapToObj(holders::get)
                    .collect(toImmutableList()));
    if (namesDisks) {
      Map<String, String> disks = new HashMap<>();
      for (int i = 0; i < holders.size(); i++) {
        disks.put(holders.get(i), listed.getStorageIDs()[i]);
      }
      whole = whole.withDisks(disks);
    }
    if (!(listed instanceof StripedBlockWithLocations)) {
      return whole;
    }
    StripedBlockWithLocations group = (StripedBlockWithLocations) listed;
    int index = group.getIndices()[position];
    return whole.internalBlock(
        index,
        StripedBlockUtil.getInternalBlockLength(
            block.getNumBytes(), group.getCellSize(), group.getDataBlockNum(), index));
  }
}
