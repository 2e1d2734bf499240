package org.apache.hadoop.hdfs.server.blockmanagement;

import java.util.Iterator;
import java.util.OptionalInt;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.jspecify.annotations.Nullable;

/** The NameNode's list of the blocks on one disk. Internal. */
public final class EntropyDiskBlocks {
  private final DatanodeStorageInfo disk;

  public EntropyDiskBlocks(DatanodeStorageInfo disk) {
    this.disk = disk;
  }

  /**
   * Empty if the disk has failed or has sent no block report, since it then looks empty. Needs no
   * lock.
   */
  public OptionalInt count() {
    return disk.getState() == DatanodeStorage.State.NORMAL && disk.getBlockReportCount() > 0
        ? OptionalInt.of(disk.numBlocks())
        : OptionalInt.empty();
  }

  /** Needs the lock. */
  public @Nullable BlockInfo first() {
    Iterator<BlockInfo> blocks = disk.getBlockIterator();
    return blocks.hasNext() ? blocks.next() : null;
  }

  /** Needs the lock. */
  public boolean contains(BlockInfo block) {
    return block.findStorageInfo(disk) >= 0;
  }

  /** Needs the lock, and the block must be on the disk. */
  public @Nullable BlockInfo after(BlockInfo block) {
    return block.getNext(block.findStorageInfo(disk));
  }

  /** Needs the lock. */
  public boolean isCorrupt(BlockManager blockManager, BlockInfo block) {
    return blockManager.isReplicaCorrupt(block, disk.getDatanodeDescriptor());
  }

  /** Whether a reader has reported the replica. Otherwise its length or its stamp is wrong. */
  public boolean wasReportedCorrupt(BlockManager blockManager, BlockInfo block) {
    return CorruptReplicasMap.Reason.CORRUPTION_REPORTED
        .toString()
        .equals(blockManager.getCorruptReason(block, disk.getDatanodeDescriptor()));
  }
}
