package org.apache.hadoop.hdfs.server.blockmanagement;

import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;

/** The monitor's access to what the BlockManager knows of a replica. Internal. */
public final class EntropyReplicaBridge {
  private EntropyReplicaBridge() {}

  /** Whether it is on working storage, not corrupt, and not about to be deleted. Needs the lock. */
  public static boolean isSound(
      BlockManager blockManager, BlockInfo block, DatanodeStorageInfo storage) {
    DatanodeDescriptor node = storage.getDatanodeDescriptor();
    return storage.getState() == DatanodeStorage.State.NORMAL
        && !blockManager.isReplicaCorrupt(block, node)
        && !blockManager.isExcess(node, block);
  }
}
