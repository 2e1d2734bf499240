package io.hdfsentropy.cluster;

import io.hdfsentropy.core.disks.DiskTable;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Keeps a recent view of the cluster for code that runs on RPC handlers. The caller that finds it
 * expired builds the next, from memory, while the others go on with the old one. Internal.
 */
public final class ClusterViews<V> {
  private static final long DISKS_CHECK_MILLIS = 100;

  /** Makes a view from the groups that the disks file describes, and from the view before. */
  public interface Builder<V> {
    V build(List<StorageGroup> described, V previous);
  }

  private static final class Edition<V> {
    final V view;
    final DiskTable disks;
    final int nodeCount;
    final long expiresAtMillis;

    Edition(V view, DiskTable disks, int nodeCount, long expiresAtMillis) {
      this.view = view;
      this.disks = disks;
      this.nodeCount = nodeCount;
      this.expiresAtMillis = expiresAtMillis;
    }

    boolean isOf(DiskTable currentDisks, int currentNodeCount) {
      return disks.equals(currentDisks) && nodeCount == currentNodeCount;
    }
  }

  private final ClusterObserver observer;
  private final V stockView;
  private final Builder<V> builder;
  private final long lifetimeMillis;
  private final ReentrantLock building = new ReentrantLock();
  private volatile Edition<V> edition;
  private volatile long checkAtMillis = Long.MIN_VALUE;

  public ClusterViews(
      ClusterObserver observer, V stockView, Builder<V> builder, Duration lifetime) {
    this.observer = observer;
    this.stockView = stockView;
    this.builder = builder;
    this.lifetimeMillis = lifetime.toMillis();
    this.edition = new Edition<>(stockView, DiskTable.EMPTY, 0, Long.MIN_VALUE);
  }

  public V get(long nowMillis) {
    if (nowMillis >= checkAtMillis || edition.nodeCount != observer.nodeCount()) {
      refresh(nowMillis);
    }
    return edition.view;
  }

  private void refresh(long nowMillis) {
    if (!edition.isOf(observer.disks(), observer.nodeCount())) {
      // The old view could send a block to a node that has just been drained, so all callers wait.
      building.lock();
    } else {
      checkAtMillis = nowMillis + DISKS_CHECK_MILLIS;
      if (nowMillis < edition.expiresAtMillis || !building.tryLock()) {
        return;
      }
    }
    try {
      rebuildIfOutdated(observer.disks(), observer.nodeCount(), nowMillis);
    } finally {
      building.unlock();
    }
  }

  private void rebuildIfOutdated(DiskTable disks, int nodeCount, long nowMillis) {
    if (edition.isOf(disks, nodeCount) && nowMillis < edition.expiresAtMillis) {
      return;
    }
    V next = stockView;
    try {
      next = builder.build(observer.describedGroups(disks), edition.view);
    } finally {
      // After a fault this is the stock view, so that the fault does not recur with every call.
      edition = new Edition<>(next, disks, nodeCount, nowMillis + lifetimeMillis);
    }
  }
}
