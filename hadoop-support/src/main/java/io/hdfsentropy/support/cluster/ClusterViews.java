package io.hdfsentropy.support.cluster;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.support.runtime.BackgroundTask;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.InnerNode;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a recent view of the cluster for code that runs on RPC handlers. Every view is built in the
 * background, and the last one serves meanwhile.
 */
public final class ClusterViews<V> {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterViews.class);
  private static final long RATES_CHECK_MILLIS = 100;

  /** A view is refreshed only while it is used, so after an idle time it can be of any age. */
  private static final long MAX_OVERDUE_MILLIS = 30_000;

  /** This is far longer than a view of thousands of nodes takes, and far below RPC timeouts. */
  private static final Duration MAX_WAIT = Duration.ofSeconds(1);

  public interface Builder<V> {
    /** The storages are those of the nodes in service, by type, as far as their rates are known. */
    V build(
        ListMultimap<String, NodeStorage> storages,
        Map<String, DatanodeDescriptor> nodesById,
        RateSnapshot rates,
        V previous);
  }

  private final NetworkTopology topology;
  private final NameNodeRates rates;
  private final Part part;
  private final PausedParts parts;
  private final double maxFullness;
  private final V stockView;
  private final Builder<V> builder;
  private final long lifetimeMillis;
  private final BackgroundTask background;
  private final FaultLog faults;

  // The view is written first, so whoever sees the other fields change sees their view too.
  private volatile V view;
  private volatile int nodeCount = -1;
  private volatile RateSnapshot ratesOfView = RateSnapshot.EMPTY;
  private volatile long expiresAtMillis;
  private volatile int checkedNodeCount;
  private volatile long checkAtMillis = Long.MIN_VALUE;

  /**
   * The stock view stands in while the part is paused. So it does if a view cannot be built, and
   * the fault goes into the log given.
   */
  public ClusterViews(
      Part part,
      NetworkTopology topology,
      Configuration conf,
      V stockView,
      Builder<V> builder,
      Duration lifetime,
      FaultLog faults) {
    this.part = part;
    this.parts = PausedParts.of(topology, conf);
    this.topology = topology;
    this.rates = NameNodeRates.of(topology, conf);
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
    this.stockView = stockView;
    this.view = stockView;
    this.builder = builder;
    this.faults = faults;
    this.background = new BackgroundTask("hdfs-entropy-view", faults);
    this.lifetimeMillis = lifetime.toMillis();
  }

  /** The latest reports, which are newer than any view. */
  public Measurements measurements() {
    return rates.measurements;
  }

  public V get(long nowMillis) {
    if (parts.isPaused(part)) {
      return stockView;
    }
    int leaves = topology.getNumOfLeaves();
    if (nowMillis >= checkAtMillis || checkedNodeCount != leaves) {
      // Such a view could send a block astray. A build that was under way may give one too.
      for (int builds = 0; builds < 2 && misleads(nowMillis); builds++) {
        background.startUnlessRunning(this::rebuild);
        background.awaitEnd(MAX_WAIT);
      }
      // Nodes report one by one, so a new measurement is no reason to keep a handler waiting.
      if (nowMillis >= expiresAtMillis || isMeasuredAnew()) {
        background.startUnlessRunning(this::rebuild);
      }
      checkedNodeCount = leaves;
      checkAtMillis = nowMillis + RATES_CHECK_MILLIS;
    }
    return view;
  }

  /**
   * Never waits, so the view may lack a new node. While thousands of nodes register, a thread that
   * asks about each would otherwise wait for a new view each time.
   */
  public V latest(long nowMillis) {
    if (parts.isPaused(part)) {
      return stockView;
    }
    if (nowMillis >= expiresAtMillis || misleads(nowMillis) || isMeasuredAnew()) {
      background.startUnlessRunning(this::rebuild);
    }
    return view;
  }

  private boolean misleads(long nowMillis) {
    return ratesOfView.version != rates.current().version
        || nodeCount != topology.getNumOfLeaves()
        || nowMillis - MAX_OVERDUE_MILLIS > expiresAtMillis;
  }

  @SuppressWarnings("ReferenceEquality") // It is the same map until a figure changes.
  private boolean isMeasuredAnew() {
    return ratesOfView.measured != rates.current().measured;
  }

  private void rebuild() {
    RateSnapshot snapshot = rates.current();
    int count = topology.getNumOfLeaves();
    try {
      Map<String, DatanodeDescriptor> nodes = new LinkedHashMap<>();
      if (!snapshot.isEmpty()) {
        collectNodesInService(NodeBase.ROOT, nodes);
      }
      ListMultimap<String, NodeStorage> storages =
          NodeReports.storagesOf(nodes.values(), snapshot, maxFullness);
      view =
          builder.build(
              Multimaps.filterKeys(storages, type -> storages.get(type).get(0).rate().isKnown()),
              nodes,
              snapshot,
              view);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      view = stockView;
    }
    expiresAtMillis = Time.monotonicNow() + lifetimeMillis;
    ratesOfView = snapshot;
    nodeCount = count;
  }

  /** Walks the tree, since the topology's own getLeaves takes quadratic time and no lock. */
  private void collectNodesInService(String location, Map<String, DatanodeDescriptor> nodes) {
    for (Node child : topology.getDatanodesInRack(location)) {
      if (child instanceof InnerNode) {
        collectNodesInService(NodeBase.getPath(child), nodes);
      } else if (child instanceof DatanodeDescriptor
          && ((DatanodeDescriptor) child).isInService()) {
        nodes.put(((DatanodeDescriptor) child).getDatanodeUuid(), (DatanodeDescriptor) child);
      }
    }
  }
}
