package io.hdfsentropy.reads;

import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.reads.DiskQueue;
import io.hdfsentropy.core.reads.LinkQueue;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The queues of one node's measured disks. Directories that share hardware share a queue. */
final class MeasuredDisks {
  final MeasuredNode node;
  private final LinkQueue link;
  private final Map<String, DiskQueue> queuesByStorageId = new HashMap<>();

  /** The queues are taken over from the node's previous view, if it has one. */
  MeasuredDisks(
      MeasuredNode node,
      Collection<NodeStorage> storages,
      @Nullable MeasuredDisks previous,
      QueueFactory factory) {
    this.node = node;
    link = previous == null ? factory.newLink() : previous.link;
    DiskQueue[] queueOfGroup = new DiskQueue[node.disks.size()];
    for (NodeStorage storage : storages) {
      NodeRate rate = storage.rate();
      link.describe(rate.linkBytesPerSecond());
      // A rate in the disks file wins, and the measurements say how it is shared among the disks.
      double scale =
          rate.diskBytesPerSecond()
              / rate.measuredBytesPerSecond().orElse(rate.diskBytesPerSecond());
      for (Disk disk : storage.disks()) {
        int index = node.indexOf(disk.id());
        if (index < 0 || !node.disks.get(index).isMeasured()) {
          continue;
        }
        int group = node.groupOf(index);
        if (queueOfGroup[group] == null) {
          MeasuredDisk measured = node.disks.get(index);
          DiskQueue known = previous == null ? null : previous.queueOf(disk.id());
          // A shared queue follows the load of one directory, which may have been removed.
          queueOfGroup[group] =
              known != null && known.id.equals(disk.id())
                  ? known
                  : factory.newDisk(disk.id(), link);
          queueOfGroup[group].describe(
              scale * measured.bytesPerSecond() / NodeRate.meanReadCost(measured.reliability()));
        }
        queuesByStorageId.put(disk.id(), queueOfGroup[group]);
      }
    }
  }

  @Nullable DiskQueue queueOf(@Nullable String storageId) {
    return queuesByStorageId.get(storageId);
  }
}
