package io.hdfsentropy.reads;

import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.reads.DiskQueue;
import io.hdfsentropy.core.reads.ReadOrder;
import io.hdfsentropy.core.reads.ReadQueue;
import io.hdfsentropy.core.reads.ReadYield;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfoWithStorage;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;

/** The read queues of each node whose rate is known. */
final class ReadView {
  /** Leaves every order to stock. */
  static final ReadView STOCK = new ReadView(Collections.emptyMap());

  /** A node's disks of one storage type. */
  private static final class Disks {
    final long readNanos;
    final int count;

    Disks(NodeRate rate, int count, long blockBytes) {
      this.readNanos = Math.max(1, (long) (blockBytes * 1e9 / rate.effectiveBytesPerSecond()));
      // Behind a slow link, fewer streams than there are disks take all of the rate.
      this.count = (int) Math.ceil(count * (rate.bytesPerSecond() / rate.diskBytesPerSecond()));
    }
  }

  /** A node's queue and disks in one object: at 5,000 nodes, cache misses are most of a sort. */
  static final class Host extends ReadQueue {
    // These two describe the node's slowest storage type, which is where its queue forms.
    private volatile long slowestReadNanos;
    private volatile int slowestDiskCount;

    /** The disks of each storage type; null for the usual node, which has only one type. */
    private volatile @Nullable Map<StorageType, Disks> disksByType;

    /** Null unless the node reports its disks. */
    private volatile @Nullable MeasuredDisks measured;

    private Host(ReadYield yield) {
      super(yield, System.nanoTime());
    }

    void observe(DatanodeInfo node) {
      observe(
          MILLISECONDS.toNanos(node.getLastUpdateMonotonic()),
          node.getXceiverCount(),
          slowestReadNanos,
          slowestDiskCount);
    }

    DiskHealth healthOf(DatanodeInfo replica) {
      MeasuredDisks disks = measured;
      return disks != null && replica instanceof DatanodeInfoWithStorage
          ? disks.node.healthOf(((DatanodeInfoWithStorage) replica).getStorageID())
          : DiskHealth.WELL;
    }

    /**
     * Returns the queue of the replica's disk, corrected; null unless a recent report covers it.
     */
    @Nullable DiskQueue measuredDiskOf(DatanodeInfo replica, Measurements reports, long nowNanos) {
      MeasuredDisks disks = measured;
      if (disks == null || !(replica instanceof DatanodeInfoWithStorage)) {
        return null;
      }
      DiskQueue disk = disks.queueOf(((DatanodeInfoWithStorage) replica).getStorageID());
      Measurements.Report report = reports.freshReportOf(replica.getDatanodeUuid(), nowNanos);
      return disk != null && report != null && disk.observe(report) ? disk : null;
    }

    void addTo(ReadOrder<Node> order, DatanodeInfo replica, int distance) {
      Map<StorageType, Disks> byType = disksByType;
      Disks disks =
          byType != null && replica instanceof DatanodeInfoWithStorage
              ? byType.get(((DatanodeInfoWithStorage) replica).getStorageType())
              : null;
      if (disks == null) {
        order.add(replica, distance, this, slowestReadNanos, slowestDiskCount);
      } else {
        order.add(replica, distance, this, disks.readNanos, disks.count);
      }
    }

    private void describe(Map<StorageType, Disks> byType) {
      Disks slowest = Collections.max(byType.values(), comparingLong(disks -> disks.readNanos));
      slowestReadNanos = slowest.readNanos;
      slowestDiskCount = slowest.count;
      disksByType = byType.size() > 1 ? Maps.immutableEnumMap(byType) : null;
    }
  }

  private final Map<String, Host> hostsByUuid;

  private ReadView(Map<String, Host> hostsByUuid) {
    this.hostsByUuid = hostsByUuid;
  }

  /** Nodes keep their queues from one view to the next. */
  ReadView next(
      Collection<NodeStorage> storages, Map<String, MeasuredNode> measured, QueueFactory queues) {
    Map<String, Host> next = new HashMap<>();
    Multimaps.index(storages, storage -> storage.node().id())
        .asMap()
        .forEach(
            (uuid, own) -> {
              Host known = hostsByUuid.get(uuid);
              Host host = known == null ? new Host(queues.yieldOfNodes) : known;
              Map<StorageType, Disks> byType = new EnumMap<>(StorageType.class);
              for (NodeStorage storage : own) {
                byType.put(
                    StorageType.valueOf(storage.storageType()),
                    new Disks(storage.rate(), storage.disks().size(), queues.blockBytes));
              }
              host.describe(byType);
              MeasuredNode figures = measured.get(uuid);
              host.measured =
                  figures == null ? null : new MeasuredDisks(figures, own, host.measured, queues);
              next.put(uuid, host);
            });
    return new ReadView(next);
  }

  boolean isEmpty() {
    return hostsByUuid.isEmpty();
  }

  @Nullable Host host(DatanodeInfo node) {
    return hostsByUuid.get(node.getDatanodeUuid());
  }
}
