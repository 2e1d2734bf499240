package io.hdfsentropy.monitor.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.support.io.Json;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockFacts;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/** What the balancer is told of lasting heat: blocks and their holders, and no paths. */
final class HotBlocksReport {
  private static final int MAX_BLOCKS = 10_000;

  /** Bounds one hold of the lock. A larger file is spread too widely to overload any node. */
  private static final int MAX_BLOCKS_OF_A_FILE = 500;

  private final BlockManager blockManager;
  private final ObjectNode report = Json.object();
  private final ArrayNode blocks = report.putArray("blocks");
  private long listedOpens;
  private double listedBytes;

  private HotBlocksReport(BlockManager blockManager) {
    this.blockManager = blockManager;
  }

  static ObjectNode of(NameNode nameNode, HeatTracker heat) throws InterruptedException {
    HotBlocksReport hot = new HotBlocksReport(nameNode.getNamesystem().getBlockManager());
    long allOpens = heat.lastingOpens();
    heat.forLastinglyOpened(MAX_BLOCKS, hot::add);
    // Files that are not listed are taken to be as large as those that are.
    return hot.report
        .put("haState", nameNode.getState())
        .put(
            "otherBytes",
            Math.max(0, allOpens - hot.listedOpens)
                * hot.listedBytes
                / Math.max(1, hot.listedOpens));
  }

  private void add(INodeFile file, long opens) {
    if (file.isStriped()
        || file.numBlocks() > Math.min(MAX_BLOCKS_OF_A_FILE, MAX_BLOCKS - blocks.size())) {
      return;
    }
    listedOpens += opens;
    // Jobs open a file once per split. For whole-file readers this errs towards moving nothing.
    double reads = (double) opens / Math.max(1, file.numBlocks());
    for (BlockInfo block : file.getBlocks()) {
      if (block.isComplete()) {
        listedBytes += reads * block.getNumBytes();
        addHolders(
            block,
            blocks
                .addObject()
                .put("id", block.getBlockId())
                .put("stamp", block.getGenerationStamp())
                .put("bytes", block.getNumBytes())
                .put("reads", reads)
                .putObject("holders"));
      }
    }
  }

  private void addHolders(BlockInfo block, ObjectNode typesByNode) {
    for (DatanodeStorageInfo storage : blockManager.getStorages(block)) {
      if (EntropyBlockFacts.isSound(blockManager, block, storage)) {
        typesByNode.put(
            storage.getDatanodeDescriptor().getDatanodeUuid(), storage.getStorageType().name());
      }
    }
  }
}
