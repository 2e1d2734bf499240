package io.hdfsentropy.monitor.heat;

import io.hdfsentropy.core.reads.BlockSizes;
import io.hdfsentropy.support.cluster.SteeredTopology;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.INode;

/**
 * Tells read steering the sizes of the blocks that it is about to sort. Hadoop passes the topology
 * only their replicas, but calls the audit logger with the path just before, on the same thread.
 */
public final class OpenedBlocks {
  private final FSDirectory directory;
  private final SteeredTopology topology;
  private final BooleanSupplier areSizesOfUse;

  public OpenedBlocks(
      FSDirectory directory, SteeredTopology topology, BooleanSupplier areSizesOfUse) {
    this.directory = directory;
    this.topology = topology;
    this.areSizesOfUse = areSizesOfUse;
  }

  public void announce(String path) {
    if (areSizesOfUse.getAsBoolean()) {
      sizesOf(path).ifPresent(topology::expectSortsOf);
    }
  }

  /**
   * Takes no lock, so that an open never waits for a writer twice. The walk only reads arrays, and
   * a change that overtakes it can only make it fail or miss, which leaves the sizes unknown.
   * Snapshots and reserved paths use other structures, and are left alone.
   */
  private Optional<BlockSizes> sizesOf(String path) {
    if (path.contains(HdfsConstants.SEPARATOR_DOT_SNAPSHOT_DIR)
        || FSDirectory.isReservedName(path)) {
      return Optional.empty();
    }
    try {
      INode inode = directory.getINode(path, FSDirectory.DirOp.READ_LINK);
      BlockInfo[] blocks =
          inode != null && inode.isFile() ? inode.asFile().getBlocks() : BlockInfo.EMPTY_ARRAY;
      if (blocks.length == 0 || !blocks[blocks.length - 1].isComplete()) {
        return Optional.empty();
      }
      return Optional.of(
          new BlockSizes(
              blocks.length, blocks[0].getNumBytes(), blocks[blocks.length - 1].getNumBytes()));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
