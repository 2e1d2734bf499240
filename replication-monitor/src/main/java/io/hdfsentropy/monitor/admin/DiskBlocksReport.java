package io.hdfsentropy.monitor.admin;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.LeavingReplica;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.DiskBlocks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockFacts;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyDiskBlocks;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.util.StripedBlockUtil;
import org.jspecify.annotations.Nullable;

/**
 * Lists a stretch of one disk's blocks for the balancer. Hadoop's own listing is of a whole node,
 * starts at random, and leaves out open files, so it can never show that a disk is empty.
 */
final class DiskBlocksReport {
  private final BlockManager blockManager;
  private final Measurements measurements;
  private final DatanodeStorageInfo disk;
  private final DatanodeDescriptor node;
  private final EntropyDiskBlocks list;
  private final List<LeavingReplica> movable = new ArrayList<>();
  private final Multiset<DiskBlocks.Hindrance> hindered = HashMultiset.create();
  private @Nullable BlockInfo next;

  private DiskBlocksReport(
      BlockManager blockManager, Measurements measurements, DatanodeStorageInfo disk) {
    this.blockManager = blockManager;
    this.measurements = measurements;
    this.disk = disk;
    this.node = disk.getDatanodeDescriptor();
    this.list = new EntropyDiskBlocks(disk);
  }

  /** The arguments are those of {@link AdminProtocol#DISK_BLOCKS}. */
  static DiskBlocks of(FSNamesystem namesystem, Measurements measurements, List<String> args)
      throws IOException, InterruptedException {
    Integer limit = args.size() == 3 || args.size() == 4 ? Ints.tryParse(args.get(2)) : null;
    Long from = args.size() == 4 ? Longs.tryParse(args.get(3)) : null;
    if (limit == null
        || limit < 0
        || limit > AdminProtocol.MAX_DISK_BLOCKS
        || (args.size() == 4 && from == null)) {
      throw new IOException(
          AdminProtocol.DISK_BLOCKS
              + " needs a node, a storage, a number up to "
              + AdminProtocol.MAX_DISK_BLOCKS
              + ", and perhaps a block's ID");
    }
    BlockManager blockManager = namesystem.getBlockManager();
    DatanodeDescriptor node = blockManager.getDatanodeManager().getDatanode(args.get(0));
    DatanodeStorageInfo disk =
        node == null || !node.isAlive() ? null : node.getStorageInfo(args.get(1));
    NamesystemLock lock = new NamesystemLock(namesystem);
    // A NameNode that could not delete the old replicas may not know them all either.
    if (disk == null || !lock.mayRecover()) {
      return new DiskBlocks(
          OptionalInt.empty(), ImmutableList.of(), ImmutableMultiset.of(), OptionalLong.empty());
    }
    return new DiskBlocksReport(blockManager, measurements, disk).walk(lock, limit, from);
  }

  private DiskBlocks walk(NamesystemLock lock, int limit, @Nullable Long from)
      throws InterruptedException {
    lock.readEach(
        Part.BM,
        ContiguousSet.closedOpen(0, limit),
        step -> {
          if (step == 0) {
            next = from == null ? list.first() : blockManager.getStoredBlock(new Block(from));
          }
          // The block may have left the disk between two holds of the lock, which ends the listing.
          BlockInfo block = next != null && list.contains(next) ? next : null;
          next = block == null ? null : list.after(block);
          if (block != null) {
            add(block);
          }
        });
    return new DiskBlocks(
        list.count(),
        movable,
        hindered,
        next == null ? OptionalLong.empty() : OptionalLong.of(next.getBlockId()));
  }

  private void add(BlockInfo block) {
    if (block.isDeleted() || blockManager.isExcess(node, block)) {
      hindered.add(DiskBlocks.Hindrance.AWAITS_DELETION);
      return;
    }
    if (!block.isComplete()) {
      hindered.add(DiskBlocks.Hindrance.OPEN);
      return;
    }
    List<DatanodeStorageInfo> others = new ArrayList<>();
    List<DatanodeStorageInfo> unusable = new ArrayList<>();
    for (DatanodeStorageInfo storage : blockManager.getStorages(block)) {
      if (!storage.equals(disk)) {
        (EntropyBlockFacts.isSound(blockManager, block, storage) ? others : unusable).add(storage);
      }
    }
    if (list.isCorrupt(blockManager, block) && !mayStillBeSaved(block, others)) {
      hindered.add(DiskBlocks.Hindrance.CORRUPT);
    } else if (isSurplus(block, others)) {
      hindered.add(DiskBlocks.Hindrance.AWAITS_DELETION);
    } else {
      movable.add(describe(block, others, unusable));
    }
  }

  /**
   * One failed read marks a replica, yet another may succeed, and the checksums then prove the
   * copy.
   */
  private boolean mayStillBeSaved(BlockInfo block, List<DatanodeStorageInfo> others) {
    return others.isEmpty() && !block.isStriped() && list.wasReportedCorrupt(blockManager, block);
  }

  /** After a failover the NameNode puts off deleting, and a further copy would not help. */
  private boolean isSurplus(BlockInfo block, List<DatanodeStorageInfo> others) {
    Stream<DatanodeStorageInfo> lasting =
        others.stream().filter(other -> other.getDatanodeDescriptor().isInService());
    return block.isStriped()
        ? lasting.anyMatch(other -> indexOn(other, block) == indexOn(disk, block))
        : lasting.count() >= blockManager.getExpectedRedundancyNum(block);
  }

  private LeavingReplica describe(
      BlockInfo block, List<DatanodeStorageInfo> others, List<DatanodeStorageInfo> unusable) {
    List<String> holders = Lists.newArrayList(node.getDatanodeUuid());
    List<String> poorSenders = Lists.newArrayList(node.getDatanodeUuid());
    for (DatanodeStorageInfo other : others) {
      holders.add(nodeOf(other));
      if (measurements.healthOf(nodeOf(other), other.getStorageID()).isAvoided()) {
        poorSenders.add(nodeOf(other));
      }
    }
    Replica replica =
        Replica.of(
                block.getBlockId(),
                block.getGenerationStamp(),
                block.getNumBytes(),
                node.getDatanodeUuid(),
                disk.getStorageType().name(),
                holders)
            .withPoorSenders(poorSenders);
    int holdersNeeded = 1;
    if (block.isStriped()) {
      BlockInfoStriped group = (BlockInfoStriped) block;
      int index = indexOn(disk, block);
      replica =
          replica.internalBlock(
              index,
              StripedBlockUtil.getInternalBlockLength(
                  block.getNumBytes(), group.getCellSize(), group.getDataBlockNum(), index));
      holdersNeeded = group.getRealDataBlockNum();
    }
    return LeavingReplica.of(
        replica,
        list.isCorrupt(blockManager, block)
            ? LeavingReplica.PROBABLY_LOST
            : LeavingReplica.spareCopiesOf(replica, holdersNeeded),
        Lists.transform(unusable, DiskBlocksReport::nodeOf));
  }

  private static int indexOn(DatanodeStorageInfo storage, BlockInfo group) {
    return ((BlockInfoStriped) group).getStorageBlockIndex(storage);
  }

  private static String nodeOf(DatanodeStorageInfo storage) {
    return storage.getDatanodeDescriptor().getDatanodeUuid();
  }
}
