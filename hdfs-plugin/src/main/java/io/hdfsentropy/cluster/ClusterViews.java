package io.hdfsentropy.cluster;

import io.hdfsentropy.core.disks.DiskTable;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.util.Time;

/**
 * Keeps a recent view of the cluster for code that runs on RPC handlers. An expired view is
 * replaced in the background; only one that would mislead is replaced by the caller, from memory.
 * Internal.
 */
public final class ClusterViews<V> {
  private static final long DISKS_CHECK_MILLIS = 100;

  /** A view is refreshed only while it is used, so after a quiet spell it can be of any age. */
  private static final long MAX_OVERDUE_MILLIS = 30_000;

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
  private final BackgroundTask background;
  private final FaultLog faults;
  private volatile Edition<V> edition;
  private volatile long checkAtMillis = Long.MIN_VALUE;

  /** If a view cannot be built, the stock view stands in and the fault goes into the log given. */
  public ClusterViews(
      ClusterObserver observer,
      V stockView,
      Builder<V> builder,
      Duration lifetime,
      FaultLog faults) {
    this.observer = observer;
    this.stockView = stockView;
    this.builder = builder;
    this.faults = faults;
    this.background = new BackgroundTask("hdfs-entropy-view", faults);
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
    if (!edition.isOf(observer.disks(), observer.nodeCount())
        || nowMillis - MAX_OVERDUE_MILLIS > edition.expiresAtMillis) {
      // The old view could send a block to a node that has been drained since, so callers wait.
      rebuildIfOutdated();
    } else if (nowMillis >= edition.expiresAtMillis) {
      background.startUnlessRunning(this::rebuildIfOutdated);
    }
    checkAtMillis = nowMillis + DISKS_CHECK_MILLIS;
  }

  private synchronized void rebuildIfOutdated() {
    DiskTable disks = observer.disks();
    int nodeCount = observer.nodeCount();
    long nowMillis = Time.monotonicNow();
    if (edition.isOf(disks, nodeCount) && nowMillis < edition.expiresAtMillis) {
      return;
    }
    V next = stockView;
    try {
      next = builder.build(observer.describedGroups(disks), edition.view);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
    edition = new Edition<>(next, disks, nodeCount, nowMillis + lifetimeMillis);
  }
}
