package io.hdfsentropy.monitor;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.Comparators;
import io.hdfsentropy.monitor.admin.AdminEndpoint;
import io.hdfsentropy.monitor.admin.MonitorMetrics;
import io.hdfsentropy.monitor.admin.MonitorState;
import io.hdfsentropy.monitor.heat.HeatFile;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.monitor.heat.OpenQueue;
import io.hdfsentropy.monitor.heat.OpenedBlocks;
import io.hdfsentropy.monitor.peers.HeatExchange;
import io.hdfsentropy.monitor.peers.HeatFetcher;
import io.hdfsentropy.monitor.recovery.RecoveryLoop;
import io.hdfsentropy.monitor.recovery.RecoveryObserver;
import io.hdfsentropy.monitor.reports.ReportReceiver;
import io.hdfsentropy.monitor.web.EntropyServlet;
import io.hdfsentropy.support.cluster.NameNodeRates;
import io.hdfsentropy.support.cluster.PausedParts;
import io.hdfsentropy.support.cluster.SteeredTopology;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.runtime.RepeatingTask;
import io.hdfsentropy.support.runtime.ShutdownSteps;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Part;
import java.time.Duration;
import java.util.Optional;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.ServicePlugin;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.hadoop.util.VersionInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rebuilds lost replicas hottest first, from the least busy source, along a ring, and takes the
 * DataNodes' reports on their disks. If it cannot start, fails or stalls, Hadoop's own recovery
 * carries on. Name it in {@code dfs.namenode.plugins}.
 */
public final class EntropyMonitor extends Configured implements ServicePlugin {
  private static final Logger LOG = LoggerFactory.getLogger(EntropyMonitor.class);

  /** Several rounds run per heartbeat, so that each heartbeat finds its orders waiting. */
  private static final Duration ROUND_PAUSE = Duration.ofMillis(200);

  /** Hadoop's scripts kill a daemon that has not ended after five seconds. */
  private static final int LAST_SAVE_SECONDS = 3;

  private final FaultLog faults = new FaultLog(LOG, "A round of the monitor failed");
  private final ShutdownSteps shutdownSteps = new ShutdownSteps();

  @Override
  public void start(Object service) {
    checkArgument(service instanceof NameNode, "EntropyMonitor belongs in dfs.namenode.plugins");
    NameNode nameNode = (NameNode) service;
    FSNamesystem namesystem = nameNode.getNamesystem();
    DatanodeManager nodes = namesystem.getBlockManager().getDatanodeManager();
    NameNodeRates rates = NameNodeRates.of(nodes.getNetworkTopology(), getConf());
    PausedParts parts = PausedParts.of(nodes.getNetworkTopology(), getConf());
    ReportReceiver reports = new ReportReceiver(nodes, getConf(), rates.measurements);
    try {
      reports.listenOn(nameNode);
    } catch (RuntimeException | LinkageError e) {
      LOG.error("Could not take disk reports on Hadoop {}", VersionInfo.getVersion(), e);
    }
    Optional<HeatAuditLogger> audit = auditLoggerOf(namesystem);
    audit.ifPresent(logger -> announceBlockSizes(logger, namesystem, rates));
    HeatTracker heat =
        new HeatTracker(
            namesystem, getConf(), audit.map(logger -> logger.opens).orElseGet(OpenQueue::new));
    countAndKeep(heat, namesystem);
    HeatExchange exchange = share(heat, nameNode);
    MonitorState state =
        new MonitorState(
            namesystem,
            getConf(),
            rates,
            reports,
            heat,
            exchange,
            startRecovery(namesystem, rates, heat, parts),
            faults);
    state.parts.notes().forEach(LOG::info);
    shutdownSteps.add(AdminEndpoint.register(nameNode, getConf(), state)::unregister);
    // Usage changes with heartbeats only. Each update also has the disks file checked.
    repeat(
        "hdfs-entropy-status",
        Comparators.max(ROUND_PAUSE, HadoopSettings.heartbeat(getConf())),
        () -> {
          reports.update();
          state.avoidedDisks.update();
          state.balance.update(() -> reports.measurements().settled);
        });
    shutdownSteps.add(MonitorMetrics.register(nameNode, state)::unregister);
    EntropyServlet.addTo(nameNode, state);
  }

  @Override
  public void stop() {
    shutdownSteps.run();
  }

  @Override
  public void close() {
    stop();
  }

  static Optional<HeatAuditLogger> auditLoggerOf(FSNamesystem namesystem) {
    for (AuditLogger logger : namesystem.getAuditLoggers()) {
      if (logger instanceof HeatAuditLogger) {
        return Optional.of((HeatAuditLogger) logger);
      }
    }
    LOG.warn(
        "{} does not list {}, so every block counts as cold",
        DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY,
        HeatAuditLogger.class.getName());
    return Optional.empty();
  }

  private void announceBlockSizes(
      HeatAuditLogger logger, FSNamesystem namesystem, NameNodeRates rates) {
    NetworkTopology topology =
        namesystem.getBlockManager().getDatanodeManager().getNetworkTopology();
    if (topology instanceof SteeredTopology) {
      PausedParts parts = PausedParts.of(topology, getConf());
      // Only measured disks have queues that go by size.
      logger.openedBlocks =
          new OpenedBlocks(
              namesystem.getFSDirectory(),
              (SteeredTopology) topology,
              () -> !parts.isPaused(Part.STEERING) && !rates.measurements.published().isEmpty());
      shutdownSteps.add(() -> logger.openedBlocks = null);
    }
  }

  private void countAndKeep(HeatTracker heat, FSNamesystem namesystem) {
    HeatFile file = HeatFile.of(namesystem, getConf(), heat);
    file.load();
    shutdownSteps.add(
        () -> {
          try {
            heat.update();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          } catch (RuntimeException e) {
            faults.record(e);
          }
          file.save();
        });
    repeat("hdfs-entropy-heat", ROUND_PAUSE, heat::update);
    repeat("hdfs-entropy-heat-file", file.saveInterval(), file::save);

    // A NameNode that is stopped by a signal, as by Hadoop's scripts, does not stop its plugins.
    Runnable hook = file::save;
    ShutdownHookManager hooks = ShutdownHookManager.get();
    hooks.addShutdownHook(hook, FileSystem.SHUTDOWN_HOOK_PRIORITY, LAST_SAVE_SECONDS, SECONDS);
    shutdownSteps.add(
        () -> {
          if (!hooks.isShutdownInProgress()) {
            hooks.removeShutdownHook(hook);
          }
        });
  }

  private HeatExchange share(HeatTracker heat, NameNode nameNode) {
    HeatExchange exchange = new HeatExchange(nameNode.getNamesystem().getBlockPoolId(), heat);
    try {
      for (HeatFetcher fetcher : exchange.start(nameNode, getConf())) {
        shutdownSteps.add(fetcher::close);
        repeat("hdfs-entropy-heat-fetcher", HeatFetcher.INTERVAL, fetcher::fetchIfDue);
      }
    } catch (RuntimeException | LinkageError e) {
      LOG.error(
          "Could not share heat with the other NameNodes on Hadoop {}",
          VersionInfo.getVersion(),
          e);
    }
    return exchange;
  }

  private Optional<RecoveryLoop> startRecovery(
      FSNamesystem namesystem, NameNodeRates rates, HeatTracker heat, PausedParts parts) {
    try {
      RecoveryLoop loop =
          new RecoveryLoop(
              namesystem,
              getConf(),
              new RecoveryObserver(
                  namesystem, getConf(), rates, rates.measurements, heat::stripedReads),
              heat::heatOf,
              () -> parts.isPaused(Part.RECOVERY));
      shutdownSteps.add(loop::release);
      repeat("hdfs-entropy-monitor", ROUND_PAUSE, loop::runRound);
      if (!parts.isPaused(Part.RECOVERY)) {
        LOG.info("Recovery is heat-first");
      }
      return Optional.of(loop);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      LOG.error(
          "Could not start on Hadoop {}; recovery stays stock's", VersionInfo.getVersion(), e);
      return Optional.empty();
    }
  }

  private void repeat(String threadName, Duration pause, RepeatingTask.Job job) {
    shutdownSteps.add(new RepeatingTask(threadName, pause, job, faults)::stop);
  }
}
