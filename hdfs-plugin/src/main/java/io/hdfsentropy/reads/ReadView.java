package io.hdfsentropy.reads;

import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.reads.ReadOrder;
import io.hdfsentropy.core.reads.ReadQueue;
import io.hdfsentropy.core.reads.ReadYield;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DatanodeInfoWithStorage;
import org.apache.hadoop.net.Node;
import org.jspecify.annotations.Nullable;

/** The read queue of each node that the disks file describes. */
final class ReadView {
  /** Leaves every order to stock. */
  static final ReadView STOCK = new ReadView(Collections.emptyMap());

  /** A node's disks of one storage type. */
  private static final class Disks {
    final long readNanos;
    final int count;

    Disks(NodeRate rate, int count, long blockBytes) {
      this.readNanos = Math.max(1, (long) (blockBytes * 1e9 / rate.effectiveBytesPerSecond()));
      this.count = count;
    }
  }

  /** A node's queue and disks in one object: at 5,000 nodes, cache misses are most of a sort. */
  static final class Host extends ReadQueue {
    // These two describe the node's slowest storage type, which is where its queue forms.
    private volatile long slowestReadNanos;
    private volatile int slowestDiskCount;

    /** The disks of each storage type; null for the usual node, which has only one type. */
    private volatile @Nullable Map<StorageType, Disks> disksByType;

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
  ReadView next(Collection<NodeStorage> storages, long blockBytes, ReadYield yield) {
    Table<String, StorageType, Disks> described = HashBasedTable.create();
    for (NodeStorage storage : storages) {
      described.put(
          storage.node().id(),
          StorageType.valueOf(storage.storageType()),
          new Disks(storage.rate(), storage.disks().size(), blockBytes));
    }
    Map<String, Host> next = new HashMap<>();
    described
        .rowMap()
        .forEach(
            (uuid, byType) -> {
              Host known = hostsByUuid.get(uuid);
              Host host = known == null ? new Host(yield) : known;
              host.describe(byType);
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
