package org.apache.hadoop.hdfs.server.namenode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.fs.permission.PermissionStatus;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoContiguous;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;

/** Puts files and blocks straight into a NameNode's memory, millions in seconds. */
public final class SyntheticFiles {
  private static final long BLOCK_BYTES = 128 << 20;
  private static final int FILES_PER_DIRECTORY = 100_000;
  private static final int BLOCKS_PER_FILE = 100;
  private static final PermissionStatus OWNER =
      new PermissionStatus("user", "group", FsPermission.getDefault());

  private final FSNamesystem namesystem;
  private final Random random = new Random(1);
  private int files;
  private long lastBlockId = 1L << 40;

  public SyntheticFiles(FSNamesystem namesystem) {
    this.namesystem = namesystem;
  }

  /** The path of the file that was added as this number. Names of one length arrive sorted. */
  public static String pathOf(int file) {
    return "/d"
        + file / FILES_PER_DIRECTORY
        + "/f"
        + (FILES_PER_DIRECTORY + file % FILES_PER_DIRECTORY);
  }

  public void addEmptyFiles(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      namesystem.writeLock();
      try {
        addFile();
      } finally {
        namesystem.writeUnlock();
      }
    }
  }

  /** Adds files whose blocks have two of three replicas, on random nodes, and queues the blocks. */
  public void addDamagedBlocks(int count) throws IOException {
    List<DatanodeDescriptor> nodes = dataNodes();
    addFiles(count / BLOCKS_PER_FILE, BLOCKS_PER_FILE, () -> twoOf(nodes));
  }

  /**
   * Adds whole files of which every block has a replica on this rack. As with Hadoop's default
   * policy, a block has one replica on one rack and two on another.
   */
  public void addFilesOnRack(String rack, int fileCount, int blocksEach) throws IOException {
    ImmutableListMultimap<String, DatanodeDescriptor> byRack =
        Multimaps.index(dataNodes(), DatanodeDescriptor::getNetworkLocation);
    List<String> others = byRack.keySet().stream().filter(each -> !each.equals(rack)).toList();
    addFiles(
        fileCount,
        blocksEach,
        () -> {
          List<String> racks = Arrays.asList(rack, others.get(random.nextInt(others.size())));
          Collections.shuffle(racks, random);
          List<DatanodeDescriptor> holders = new ArrayList<>(twoOf(byRack.get(racks.get(0))));
          holders.add(twoOf(byRack.get(racks.get(1))).get(0));
          return holders;
        });
  }

  private List<DatanodeDescriptor> dataNodes() {
    return List.copyOf(namesystem.getBlockManager().getDatanodeManager().getDatanodes());
  }

  private List<DatanodeDescriptor> twoOf(List<DatanodeDescriptor> nodes) {
    int first = random.nextInt(nodes.size());
    int second = (first + 1 + random.nextInt(nodes.size() - 1)) % nodes.size();
    return List.of(nodes.get(first), nodes.get(second));
  }

  private void addFiles(int count, int blocksEach, Supplier<List<DatanodeDescriptor>> holders)
      throws IOException {
    for (int i = 0; i < count; i++) {
      namesystem.writeLock();
      try {
        INodeFile file = addFile();
        for (int block = 0; block < blocksEach; block++) {
          addBlock(file, holders.get());
        }
      } finally {
        namesystem.writeUnlock();
      }
    }
  }

  private void addBlock(INodeFile file, List<DatanodeDescriptor> holders) {
    BlockManager blocks = namesystem.getBlockManager();
    short replicas = (short) holders.size();
    BlockInfo block =
        blocks.addBlockCollection(
            new BlockInfoContiguous(new Block(++lastBlockId, BLOCK_BYTES, 1), replicas), file);
    file.addBlock(block);
    for (DatanodeDescriptor node : holders) {
      DatanodeStorageInfo[] disks = node.getStorageInfos();
      Object unused = disks[random.nextInt(disks.length)].addBlock(block, block);
    }
    // This queues a block that has fewer.
    blocks.setReplication(replicas, (short) 3, block);
  }

  private INodeFile addFile() throws IOException {
    FSDirectory directory = namesystem.getFSDirectory();
    String path = pathOf(files);
    int slash = path.lastIndexOf('/');
    byte[] parentName = path.substring(1, slash).getBytes(UTF_8);
    if (files++ % FILES_PER_DIRECTORY == 0) {
      link(
          directory.getRoot(),
          new INodeDirectory(directory.allocateNewInodeId(), parentName, OWNER, 0));
    }
    INodeFile file =
        new INodeFile(
            directory.allocateNewInodeId(),
            path.substring(slash + 1).getBytes(UTF_8),
            OWNER,
            0,
            0,
            BlockInfo.EMPTY_ARRAY,
            (short) 3,
            BLOCK_BYTES);
    link(directory.getINode(path.substring(0, slash)).asDirectory(), file);
    return file;
  }

  private void link(INodeDirectory parent, INode child) {
    parent.addChild(child);
    namesystem.getFSDirectory().addToInodeMap(child);
  }
}
