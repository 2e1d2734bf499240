package io.hdfsentropy.reads;

import io.hdfsentropy.core.reads.DiskQueue;
import io.hdfsentropy.core.reads.LinkQueue;
import io.hdfsentropy.core.reads.ReadYield;
import java.time.Duration;

/** Makes the queues of one NameNode, which learn together how much of what is assigned is read. */
final class QueueFactory {
  final long blockBytes;

  /** Heartbeats know no sizes, so this also stands for blocks that are smaller than usual. */
  final ReadYield yieldOfNodes;

  private final ReadYield yieldOfDisks;

  QueueFactory(long blockBytes, Duration heartbeat) {
    this.blockBytes = blockBytes;
    this.yieldOfNodes = new ReadYield(heartbeat, System.nanoTime());
    this.yieldOfDisks = new ReadYield(heartbeat, System.nanoTime());
  }

  LinkQueue newLink() {
    return new LinkQueue(yieldOfDisks, System.nanoTime());
  }

  DiskQueue newDisk(String storageId, LinkQueue link) {
    return new DiskQueue(storageId, link, yieldOfDisks, blockBytes, System.nanoTime());
  }
}
