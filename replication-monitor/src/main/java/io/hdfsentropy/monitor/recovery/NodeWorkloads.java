package io.hdfsentropy.monitor.recovery;

import com.google.common.collect.MapMaker;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.reads.ActiveTransfers;
import io.hdfsentropy.core.recovery.ClientPresence;
import io.hdfsentropy.core.recovery.CopyAllowance;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.support.cluster.SteeredTopology;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.LongSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps each node's load from clients, and its allowance of bytes for copies. Thread-safe. */
final class NodeWorkloads {
  private static final Logger LOG = LoggerFactory.getLogger(NodeWorkloads.class);

  private final class Account {
    final ActiveTransfers transfers = new ActiveTransfers();
    final ClientPresence clients = new ClientPresence(heartbeat);
    final CopyAllowance allowance = new CopyAllowance(maxBandwidth, heartbeat, Time.monotonicNow());
    long heartbeatAtMillis;

    double readsSeen;
    long stripedReadsSeen = stripedReads.getAsLong();
    int clientTasks;
  }

  private final NetworkTopology topology;
  private final Duration heartbeat;
  private final long maxBandwidth;
  private final CopiesInFlight copies;
  private final Measurements measurements;
  private final LongSupplier stripedReads;
  private final Map<DatanodeDescriptor, Account> accounts = new MapMaker().weakKeys().makeMap();

  NodeWorkloads(
      NetworkTopology topology,
      Configuration conf,
      CopiesInFlight copies,
      Measurements measurements,
      LongSupplier stripedReads) {
    this.stripedReads = stripedReads;
    this.measurements = measurements;
    this.topology = topology;
    this.heartbeat = HadoopSettings.heartbeat(conf);
    this.maxBandwidth = Settings.RECOVERY_MAX_BANDWIDTH.getOrDefault(conf, LOG);
    this.copies = copies;
  }

  /**
   * Takes in the node's latest heartbeat. A queue that builds up unseen is later taken for idle.
   */
  synchronized void follow(DatanodeDescriptor node) {
    Account account = accountOf(node);
    // A heartbeat that is newer than the counts would show recovery's own transfers as clients.
    if (node.getLastUpdateMonotonic() > account.heartbeatAtMillis && copies.isUpToDateWith(node)) {
      observe(node, account);
    }
  }

  synchronized Workload of(DatanodeDescriptor node, TaskLimits limits) {
    follow(node);
    Account account = accountOf(node);
    long now = Time.monotonicNow();
    int clientTasks = measuredClientTasks(node, limits).orElse(account.clientTasks);
    if (clientTasks > 0) {
      account.clients.noteClientAtWork(now);
    }
    NodeCopies own = copies.on(node);
    return new Workload(
            limits, clientTasks, own.running, own.notStarted, account.allowance.bytesLeft(now))
        .withDecodes(own.decodes, own.longReads, account.clients.isPresent(now));
  }

  synchronized void charge(Route route, long bytes) {
    route.nodes().forEach(node -> accountOf(node).allowance.spend(route.bytesOf(node, bytes)));
  }

  /** The disks' streams include the copies that have started; they must count only once. */
  private OptionalInt measuredClientTasks(DatanodeDescriptor node, TaskLimits limits) {
    Measurements.Report report =
        measurements.freshReportOf(node.getDatanodeUuid(), System.nanoTime());
    OptionalInt tasks = report == null ? OptionalInt.empty() : report.load.tasks(limits.maxTasks());
    int started = copies.on(node).startedStreams;
    return tasks.isPresent() ? OptionalInt.of(Math.max(0, tasks.getAsInt() - started)) : tasks;
  }

  private Account accountOf(DatanodeDescriptor node) {
    return accounts.computeIfAbsent(node, key -> new Account());
  }

  private void observe(DatanodeDescriptor node, Account account) {
    long atMillis = node.getLastUpdateMonotonic();
    double heartbeats =
        (double) (atMillis - account.heartbeatAtMillis) / Math.max(1, heartbeat.toMillis());
    // A heartbeat counts incoming copies and decodes among its transfers; they must count only
    // once.
    int count = Math.max(0, node.getXceiverCount() - copies.on(node).inLastHeartbeat);
    OptionalDouble reads =
        topology instanceof SteeredTopology
            ? ((SteeredTopology) topology).remoteReadsOn(node)
            : OptionalDouble.empty();
    // Hadoop lets nothing steer a striped read, so each node is taken to get an equal share of
    // them.
    long striped = stripedReads.getAsLong();
    double newReads =
        Math.max(0, reads.orElse(0) - account.readsSeen)
            + (double) (striped - account.stripedReadsSeen)
                / Math.max(1, topology.getNumOfLeaves());
    account.stripedReadsSeen = striped;
    if (newReads > 0) {
      account.clients.noteReadBegun(atMillis);
    }
    // Without steering nothing tells of reads, so any new transfer counts for a while.
    double begun = reads.isPresent() ? newReads : count;
    account.clientTasks =
        (int) Math.round(account.transfers.update(count, begun, newReads, heartbeats));
    // Steering keeps its count through a pause.
    account.readsSeen = reads.orElse(account.readsSeen);
    account.heartbeatAtMillis = atMillis;
  }
}
