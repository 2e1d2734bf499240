package io.hdfsentropy.monitor;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.hdfsentropy.cluster.FaultLog;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.util.ServicePlugin;
import org.apache.hadoop.util.VersionInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rebuilds lost replicas hottest first, from the least busy source, along a ring. If it cannot
 * start, fails or stalls, Hadoop's own recovery carries on. Name it in {@code
 * dfs.namenode.plugins}.
 */
public final class EntropyMonitor extends Configured implements ServicePlugin {
  private static final Logger LOG = LoggerFactory.getLogger(EntropyMonitor.class);

  /** Several rounds to a heartbeat, so that each heartbeat finds its orders waiting. */
  private static final long ROUND_PAUSE_MILLIS = 200;

  private static final long STOP_WAIT_SECONDS = 5;

  private final FaultLog heatFaults = new FaultLog(LOG, "Could not update the heat of files");
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("hdfs-entropy-monitor").build());
  private volatile @Nullable RecoveryLoop recovery;

  @Override
  public void start(Object service) {
    checkArgument(service instanceof NameNode, "EntropyMonitor belongs in dfs.namenode.plugins");
    FSNamesystem namesystem = ((NameNode) service).getNamesystem();
    try {
      HeatTracker heat = new HeatTracker(namesystem, getConf());
      RecoveryLoop loop = new RecoveryLoop(namesystem, getConf(), heat::heatOf);
      recovery = loop;
      // The future is of no use: a round handles its own faults.
      Future<?> unused =
          thread.scheduleWithFixedDelay(
              () -> runRound(heat, loop), 0, ROUND_PAUSE_MILLIS, MILLISECONDS);
      LOG.info("Recovery is heat-first");
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      LOG.error(
          "Could not start on Hadoop {}; recovery stays stock's", VersionInfo.getVersion(), e);
    }
  }

  @Override
  public void stop() {
    thread.shutdownNow();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(thread, STOP_WAIT_SECONDS, SECONDS)) {
      LOG.warn("The monitor's thread has not ended yet");
    }
    RecoveryLoop loop = recovery;
    if (loop != null) {
      loop.release();
    }
  }

  @Override
  public void close() {
    stop();
  }

  private void runRound(HeatTracker heat, RecoveryLoop loop) {
    try {
      updateHeat(heat);
      loop.runRound();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (Error e) {
      // The executor would cancel all further rounds without a word.
      LOG.error("The monitor has stopped; recovery is stock's", e);
      throw e;
    }
  }

  private void updateHeat(HeatTracker heat) throws InterruptedException {
    try {
      heat.update();
    } catch (RuntimeException | LinkageError e) {
      heatFaults.record(e);
    }
  }
}
