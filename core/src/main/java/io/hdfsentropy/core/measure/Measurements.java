package io.hdfsentropy.core.measure;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The latest reports of all DataNodes to one NameNode. Thread-safe, and readers never wait. */
public final class Measurements {
  /** One node's report, and when it came. */
  public static final class Report {
    public final NodeLoad load;
    public final long atNanos;
    private final long staleAtNanos;

    private Report(NodeLoad load, long atNanos, long staleAtNanos) {
      this.load = load;
      this.atNanos = atNanos;
      this.staleAtNanos = staleAtNanos;
    }

    /** Whether a report of that earlier time was still fresh when this one came. */
    public boolean follows(long earlierNanos) {
      return atNanos - earlierNanos <= staleAtNanos - atNanos;
    }
  }

  /** A load says nothing of the present once this many further reports should have come. */
  private static final int INTERVALS_UNTIL_STALE = 3;

  private final Map<String, Report> reportsById = new ConcurrentHashMap<>();
  private final AtomicBoolean hasNews = new AtomicBoolean();
  private volatile ImmutableMap<String, MeasuredNode> published = ImmutableMap.of();

  /** The interval is the time after which the node will report again. */
  public void add(String nodeId, NodeLoad load, Duration interval, long nowNanos) {
    Report before =
        reportsById.put(
            nodeId,
            new Report(load, nowNanos, nowNanos + INTERVALS_UNTIL_STALE * interval.toNanos()));
    if (before == null || before.load.node != load.node) {
      hasNews.set(true);
    }
  }

  public void forget(String nodeId) {
    if (reportsById.remove(nodeId) != null) {
      hasNews.set(true);
    }
  }

  /** Returns the node's report, unless it has none or has fallen silent. */
  public @Nullable Report freshReportOf(String nodeId, long nowNanos) {
    Report report = reportsById.get(nodeId);
    return report == null || nowNanos - report.staleAtNanos > 0 ? null : report;
  }

  /** The load of each node that is published, by its ID. It is unknown where it is stale. */
  public ImmutableMap<String, NodeLoad> loads(long nowNanos) {
    ImmutableMap.Builder<String, NodeLoad> loads = ImmutableMap.builder();
    published.forEach(
        (id, node) -> {
          Report report = freshReportOf(id, nowNanos);
          loads.put(id, report == null ? NodeLoad.unknown(node) : report.load);
        });
    return loads.buildOrThrow();
  }

  /** The disk's health as last published. It does not go stale as a load does. */
  public DiskHealth healthOf(String nodeId, @Nullable String diskId) {
    MeasuredNode node = published.get(nodeId);
    return node == null ? DiskHealth.WELL : node.healthOf(diskId);
  }

  /** The lasting figures by node ID. It is the same object until they change. */
  public ImmutableMap<String, MeasuredNode> published() {
    return published;
  }

  /** Brings {@link #published} up to date. This copies all nodes, so no report does it itself. */
  public synchronized void publish() {
    if (hasNews.getAndSet(false)) {
      published =
          ImmutableMap.copyOf(
              new HashMap<>(Maps.transformValues(reportsById, report -> report.load.node)));
    }
  }
}
