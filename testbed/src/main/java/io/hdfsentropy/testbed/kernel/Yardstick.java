package io.hdfsentropy.testbed.kernel;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.AtomicLongMap;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfoWithStorage;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;

/**
 * A client that knows every disk's true rate and all that its readers still await from it. It takes
 * the replica whose disk should finish first, which no NameNode can know as well.
 */
public final class Yardstick extends DFSClient {
  private final Map<String, KernelNode.SlowDisk> disksByStorageId = new HashMap<>();
  private final AtomicLongMap<String> awaitedBytes = AtomicLongMap.create();
  private final Map<String, String> storageIdByPath = new ConcurrentHashMap<>();

  public Yardstick(KernelCluster cluster) throws IOException {
    super(cluster.fs().getUri(), cluster.conf());
    for (KernelNode.SlowDisk disk : cluster.disks()) {
      disksByStorageId.put(disk.storageId(), disk);
    }
  }

  /** Reads a file of one block. No two threads may read the same file at once. */
  public void read(TestFile file) throws IOException {
    byte[] buffer = new byte[64 << 10];
    try (InputStream in = open(file.path())) {
      String storageId = requireNonNull(storageIdByPath.remove(file.path()));
      for (int count; (count = in.read(buffer)) > 0; ) {
        awaitedBytes.addAndGet(storageId, -count);
      }
    }
  }

  @Override
  public LocatedBlocks getLocatedBlocks(String path, long start, long length) throws IOException {
    LocatedBlocks blocks = super.getLocatedBlocks(path, start, length);
    if (!storageIdByPath.containsKey(path)) {
      LocatedBlock block = blocks.get(0);
      storageIdByPath.put(path, sortAndCharge(block));
      block.updateCachedStorageInfo();
    }
    return blocks;
  }

  private synchronized String sortAndCharge(LocatedBlock block) {
    DatanodeInfoWithStorage[] replicas = block.getLocations();
    Map<DatanodeInfoWithStorage, Double> finish =
        Maps.toMap(
            Arrays.asList(replicas),
            replica ->
                (awaitedBytes.get(replica.getStorageID()) + block.getBlockSize())
                    / requireNonNull(disksByStorageId.get(replica.getStorageID()))
                        .bytesPerSecond());
    Arrays.sort(replicas, comparing(finish::get));
    awaitedBytes.addAndGet(replicas[0].getStorageID(), block.getBlockSize());
    return replicas[0].getStorageID();
  }
}
