package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.Descriptors;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.disks.DiskTable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.hadoop.net.NetworkTopology;

/**
 * Keeps a recent {@link PlacementView}. The caller that finds it expired builds the next, from
 * memory, while the others go on with the old one.
 */
final class PlacementViews implements Supplier<PlacementView> {
  private final NetworkTopology topology;
  private final Supplier<DiskTable> disks;
  private final double maxFullness;
  private final long blockBytes;
  private final ReentrantLock building = new ReentrantLock();
  private volatile PlacementView view = new PlacementView(DiskTable.EMPTY, 0);

  PlacementViews(
      NetworkTopology topology, Supplier<DiskTable> disks, double maxFullness, long blockBytes) {
    this.topology = topology;
    this.disks = disks;
    this.maxFullness = maxFullness;
    this.blockBytes = blockBytes;
  }

  @Override
  public PlacementView get() {
    DiskTable table = disks.get();
    if (!view.isOf(table, topology.getNumOfLeaves())) {
      // The old view could send a block to a node that has just been drained, so all callers wait.
      building.lock();
    } else if (!view.hasExpired() || !building.tryLock()) {
      return view;
    }
    try {
      rebuildIfOutdated(disks.get(), topology.getNumOfLeaves());
      return view;
    } finally {
      building.unlock();
    }
  }

  private void rebuildIfOutdated(DiskTable table, int nodeCount) {
    if (view.isOf(table, nodeCount) && !view.hasExpired()) {
      return;
    }
    PlacementView next = new PlacementView(table, nodeCount);
    try {
      if (table.rowCount() > 0) {
        next =
            view.next(
                table,
                nodeCount,
                StorageGroup.observe(
                    Descriptors.reportsOf(Descriptors.in(topology)), table, maxFullness),
                blockBytes);
      }
    } finally {
      // After a fault this is the stock view, so that the fault recurs once a second at most.
      view = next;
    }
  }
}
