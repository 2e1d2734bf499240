package io.hdfsentropy.monitor.reports;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.monitor.rpc.CallerCheck;
import io.hdfsentropy.monitor.rpc.RefreshServers;
import io.hdfsentropy.support.admin.ClusterMeasurements;
import io.hdfsentropy.support.reports.DiskReportProtocol;
import io.hdfsentropy.support.reports.ReportOutcome;
import io.hdfsentropy.support.reports.SlowdownsFormat;
import io.hdfsentropy.support.settings.HadoopSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.GenericRefreshProtocol;
import org.apache.hadoop.ipc.RefreshResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the DataNodes' reports on RPC handlers, in any HA state, without the namesystem lock. */
public final class ReportReceiver implements GenericRefreshProtocol {
  private static final Logger LOG = LoggerFactory.getLogger(ReportReceiver.class);

  /**
   * A large cluster reports less often, so that this many routine reports a second are not
   * exceeded.
   */
  private static final int REPORTS_PER_SECOND = 200;

  private static final int MAX_HEARTBEATS_BETWEEN_REPORTS = 5;
  private static final int MAX_REPORTS_PER_HEARTBEAT = 4;

  /** A node that runs the disk monitor has reported by this time after it has registered. */
  private static final int HEARTBEATS_UNTIL_FIRST_REPORT = 5;

  private static final double LINES_PER_SECOND = 1.0 / 60;

  /** The median of this many nodes is that of any larger cluster. */
  private static final int MAX_NODES_COMPARED = 200;

  private final DatanodeManager nodes;
  private final Measurements measurements;
  private final CallerCheck callers;
  private final Duration heartbeat;
  private final Duration leastPause;
  private final Duration deadInterval;
  private final Map<String, Sender> senders = new ConcurrentHashMap<>();
  private final Map<DatanodeDescriptor, Stopwatch> silentNodes =
      new MapMaker().weakKeys().makeMap();
  private final AtomicLongArray outcomes = new AtomicLongArray(ReportOutcome.values().length);
  private final LongAdder implausibleValues = new LongAdder();
  private final RateLimiter lines = RateLimiter.create(LINES_PER_SECOND);
  private volatile Duration interval;
  private volatile String clusterSlowdowns = "";

  public ReportReceiver(DatanodeManager nodes, Configuration conf, Measurements measurements) {
    this.nodes = nodes;
    this.measurements = measurements;
    this.callers = new CallerCheck(conf, DFSConfigKeys.DFS_DATANODE_KERBEROS_PRINCIPAL_KEY);
    this.heartbeat = HadoopSettings.heartbeat(conf);
    this.deadInterval = HadoopSettings.deadInterval(conf);
    this.leastPause = heartbeat.dividedBy(MAX_REPORTS_PER_HEARTBEAT);
    this.interval = heartbeat;
  }

  public void listenOn(NameNode nameNode) {
    RefreshServers.serve(nameNode, DiskReportProtocol.class, this);
  }

  @Override
  public Collection<RefreshResponse> refresh(String uuid, String[] args) throws IOException {
    ReportOutcome outcome = receive(uuid, args, System.nanoTime());
    outcomes.incrementAndGet(outcome.code);
    return RefreshServers.answer(outcome.code, interval.toMillis() + " " + clusterSlowdowns);
  }

  /** Forgets the nodes that have gone, and publishes the figures. Call it once per heartbeat. */
  public void update() {
    long nowNanos = System.nanoTime();
    senders.forEach(
        (uuid, sender) -> {
          if (!isLive(sender.node, uuid) || sender.silence(nowNanos).compareTo(deadInterval) > 0) {
            senders.remove(uuid);
          }
        });
    Sets.difference(measurements.published().keySet(), senders.keySet())
        .forEach(measurements::forget);
    measurements.publish();
    long heartbeats =
        (long)
            Math.ceil(
                1000.0 * senders.size() / REPORTS_PER_SECOND / Math.max(1, heartbeat.toMillis()));
    interval =
        heartbeat.multipliedBy(
            Longs.constrainToRange(heartbeats, 1, MAX_HEARTBEATS_BETWEEN_REPORTS));
    clusterSlowdowns =
        SlowdownsFormat.write(
            TypicalSlowdowns.ofCluster(
                senders.entrySet().stream()
                    .filter(sender -> measurements.freshReportOf(sender.getKey(), nowNanos) != null)
                    .limit(MAX_NODES_COMPARED)
                    .map(sender -> sender.getValue().slowdowns())
                    .collect(toImmutableList())));
    silentNodes.keySet().removeIf(node -> !node.isAlive());
    // Asking starts the clock of each node that has yet to report.
    boolean unused = awaitsFirstReports();
  }

  public ClusterMeasurements measurements() {
    ImmutableMap<String, NodeLoad> loads = measurements.loads(System.nanoTime());
    return new ClusterMeasurements(
        loads,
        !awaitsFirstReports()
            && loads.values().stream().noneMatch(load -> load.node.isMeasuring()));
  }

  public long count(ReportOutcome outcome) {
    return outcomes.get(outcome.code);
  }

  public long implausibleValues() {
    return implausibleValues.sum();
  }

  private ReportOutcome receive(String uuid, String[] args, long nowNanos) throws IOException {
    Sender sender = senders.get(uuid);
    // Hadoop's look-up takes a lock that heartbeats need too, so its result is kept.
    DatanodeDescriptor node =
        sender != null && isLive(sender.node, uuid) ? sender.node : nodes.getDatanode(uuid);
    if (node == null || !node.isAlive()) {
      return ReportOutcome.UNREGISTERED;
    }
    Optional<String> objection = callers.objectionTo(node.getHostName(), node.getIpAddr());
    if (objection.isPresent()) {
      return reject(ReportOutcome.REFUSED, node, objection.get());
    }
    if (sender == null || !isLive(sender.node, uuid)) {
      sender = new Sender(node, nowNanos - heartbeat.toNanos());
      senders.put(uuid, sender);
    }
    if (sender.silence(nowNanos).compareTo(leastPause) < 0) {
      return ReportOutcome.TOO_SOON;
    }
    try {
      Optional<NodeLoad> load = sender.read(args, implausibleValues::increment, nowNanos);
      load.ifPresent(known -> measurements.add(uuid, known, interval, nowNanos));
      return load.isPresent() ? ReportOutcome.ACCEPTED : ReportOutcome.UNDESCRIBED;
    } catch (IOException e) {
      return reject(ReportOutcome.MALFORMED, node, UserText.oneLine(UserText.causeOf(e)));
    }
  }

  private ReportOutcome reject(ReportOutcome outcome, DatanodeDescriptor node, String cause) {
    if (lines.tryAcquire()) {
      LOG.warn(
          "Rejected a disk report for {}: {} ({} {} so far)",
          node,
          cause,
          count(outcome) + 1,
          Figures.word(outcome));
    }
    return outcome;
  }

  /** Where no node reports at all, none is waited for. */
  private boolean awaitsFirstReports() {
    if (senders.isEmpty()) {
      return false;
    }
    Duration patience = heartbeat.multipliedBy(HEARTBEATS_UNTIL_FIRST_REPORT);
    boolean awaits = false;
    for (DatanodeDescriptor node : nodes.getDatanodes()) {
      if (node.isAlive() && !measurements.published().containsKey(node.getDatanodeUuid())) {
        awaits |=
            silentNodes
                    .computeIfAbsent(node, key -> Stopwatch.createStarted())
                    .elapsed()
                    .compareTo(patience)
                < 0;
      }
    }
    return awaits;
  }

  private static boolean isLive(DatanodeDescriptor node, String uuid) {
    return node.isAlive() && uuid.equals(node.getDatanodeUuid());
  }
}
