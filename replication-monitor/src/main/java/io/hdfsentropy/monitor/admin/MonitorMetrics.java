package io.hdfsentropy.monitor.admin;

import static org.apache.hadoop.metrics2.lib.Interns.info;

import com.google.common.base.CaseFormat;
import io.hdfsentropy.core.balance.NodeTarget;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.forecast.NodeForecast;
import io.hdfsentropy.core.measure.DiskCensus;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.monitor.peers.HeatExchange;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.reports.ReportOutcome;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsRecordBuilder;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.MetricsSystem;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.util.Time;

/** The monitor's figures in Hadoop's metrics system, and so in JMX and at /prom. */
public final class MonitorMetrics implements MetricsSource {
  private static final String NAME = "HdfsEntropy";

  private final String sourceName;
  private final MonitorState state;

  private MonitorMetrics(String sourceName, MonitorState state) {
    this.sourceName = sourceName;
    this.state = state;
  }

  public static MonitorMetrics register(NameNode nameNode, MonitorState state) {
    MetricsSystem system = DefaultMetricsSystem.instance();
    // Only tests have several NameNodes in one JVM.
    String name =
        system.getSource(NAME) == null
            ? NAME
            : NAME + "-" + nameNode.getNameNodeAddress().getPort();
    return system.register(name, "hdfs-entropy", new MonitorMetrics(name, state));
  }

  public void unregister() {
    DefaultMetricsSystem.instance().unregisterSource(sourceName);
    DefaultMetricsSystem.removeSourceName(sourceName);
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    MetricsRecordBuilder record = collector.addRecord(NAME).setContext("dfs");
    addRecovery(record, state.progress());
    addHeat(record, state.heat, state.exchange);
    addDisks(record);
    Collection<PartState> parts = state.parts.states().values();
    record
        .addGauge(
            info("ObservingParts", "Parts that observe-only leaves to Hadoop"),
            Collections.frequency(parts, PartState.OBSERVING))
        .addGauge(
            info("PausedParts", "Parts that an operator has paused"),
            Collections.frequency(parts, PartState.PAUSED))
        .addGauge(
            info("BalancerMakesRoom", "1 if placement counts on a balancer"),
            state.balancer.makesRoom(Time.monotonicNow()) ? 1 : 0)
        .addGauge(
            info("DisksFileRows", "Rows of the disks file in use"),
            state.rates.current().disksFile.rowCount())
        .addGauge(
            info("DisksFileBroken", "1 if the file on disk cannot be used"),
            state.rates.disksFile.problem().isEmpty() ? 0 : 1);
    state.balance.last().groups.forEach(group -> addBalance(record, group));
    state
        .fallBacks()
        .forEach(
            (part, count) ->
                record.addCounter(
                    info(
                        CaseFormat.LOWER_CAMEL.to(CaseFormat.UPPER_CAMEL, part) + "FallBacks",
                        "Faults after which Hadoop decided"),
                    count));
  }

  /** The type is part of each name, since JMX would only number records that differ in a tag. */
  private static void addBalance(MetricsRecordBuilder record, GroupForecast group) {
    String type = CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, group.storageType());
    // A drained node has no load to speak of, and would raise every other above the mean.
    double[] loads =
        group.nodes().stream()
            .filter(node -> !node.target().usage().drained())
            .mapToDouble(NodeForecast::load)
            .toArray();
    record
        .addGauge(info(type + "EntropyRatio", "H/Hmax"), group.plan().entropyRatio())
        .addGauge(
            info(type + "BytesToMove", "Bytes above the nodes' targets"),
            group.plan().bytesToMove())
        .addGauge(
            info(type + "HighestLoad", "Over the mean load"),
            loads.length * Arrays.stream(loads).max().orElse(0))
        .addGauge(
            info(type + "LowestLoad", "Over the mean load"),
            loads.length * Arrays.stream(loads).min().orElse(0))
        .addGauge(
            info(type + "AssumedNodes", "Nodes that are neither described nor measured"),
            group.nodes().stream().filter(node -> node.rate().isAssumed()).count())
        .addGauge(
            info(type + "MeasuredNodes", "Nodes that go by their measured rate"),
            group.nodes().stream()
                .filter(node -> node.rate().source() == NodeRate.Source.MEASURED)
                .count())
        .addGauge(
            info(type + "RateMbPerS", "The sum of the nodes' rates; 0 if unknown"),
            group.isDescribed()
                ? group.nodes().stream().mapToDouble(node -> node.rate().bytesPerSecond()).sum()
                    / 1e6
                : 0)
        .addGauge(
            info(type + "CappedNodes", "Nodes whose target is set by room or by the rack rules"),
            group.nodes().stream()
                .filter(node -> node.target().limit() != NodeTarget.Limit.RATE)
                .count());
  }

  private void addRecovery(MetricsRecordBuilder record, RecoveryProgress progress) {
    for (RecoveryState each : RecoveryState.values()) {
      record.addGauge(
          info("RecoveryState" + Figures.camelCase(each), "1 in this state"),
          each == progress.state() ? 1 : 0);
    }
    record
        .addGauge(
            info("RecoveryQueuedBlocks", "Blocks that wait for a copy"), progress.queuedBlocks())
        .addGauge(
            info("RecoveryCopyingBlocks", "Blocks with a copy on its way"),
            progress.copyingBlocks())
        .addGauge(
            info("RecoveryFinishedBlocks", "Blocks made whole in this recovery"),
            progress.finishedBlocks())
        .addGauge(
            info("RecoverySecondsLeft", "At the last minute's pace; -1 if unknown"),
            progress.timeLeft().map(left -> left.toMillis() / 1000).orElse(-1L));
    for (CopyOutcome outcome : CopyOutcome.values()) {
      record.addCounter(
          info(
              "Recovery" + Figures.camelCase(outcome),
              "Attempts to order a copy with this outcome"),
          state.attempts(outcome));
    }
    record.addCounter(
        info("RecoveryDecodesOrdered", "The orders that were decodes"), state.decodesOrdered());
  }

  private static void addHeat(
      MetricsRecordBuilder record, HeatTracker heat, HeatExchange exchange) {
    record
        .addGauge(info("HeatFiles", "Files with heat"), heat.fileCount())
        .addCounter(
            info("HeatOpensCounted", "Opens taken from the audit logger"), heat.countedOpens())
        .addCounter(
            info("HeatOpensDropped", "Opens that came too fast to be counted"), heat.droppedOpens())
        .addCounter(
            info("HeatOpensReceived", "Opens that other NameNodes have served"),
            heat.receivedOpens())
        .addGauge(
            info("HeatPeersOutOfTouch", "Other NameNodes whose opens are not counted"),
            exchange.peersOutOfTouch());
  }

  private void addDisks(MetricsRecordBuilder record) {
    DiskCensus census = new DiskCensus(state.loads().values());
    record
        .addGauge(info("ReportingNodes", "DataNodes that report their disks"), census.nodes)
        .addGauge(info("MeasuredDisks", "Disks whose rate is known"), census.measuredDisks)
        .addGauge(
            info("MeasuringDisks", "Disks whose rate is not known yet"), census.measuringDisks)
        .addGauge(info("UnmeasuredDisks", "Disks that cannot be measured"), census.unmeasuredDisks)
        .addGauge(
            info("ProvisionalDisks", "Disks whose rate was found under load"),
            census.provisionalDisks)
        .addGauge(info("SlowDisks", "Disks that are far behind their peers"), census.slowDisks)
        .addGauge(info("FailingDisks", "Disks whose faults have grown"), census.failingDisks)
        .addGauge(info("DrainedDisks", "Disks that are marked to be emptied"), census.drainedDisks)
        .addGauge(
            info("BlocksOnDrainedDisks", "Blocks that have yet to leave them"),
            state.avoidedDisks.last().stream()
                .filter(disk -> disk.health().drained())
                .mapToLong(disk -> disk.blocks().orElse(0))
                .sum())
        .addCounter(
            info("DiskStateChanges", "Changes of any disk's health or mark"),
            state.avoidedDisks.changes())
        .addGauge(info("SaturatedDisks", "Disks at which streams queue"), census.saturatedDisks)
        .addGauge(
            info("HighestDiskLatencyMs", "Of a request, on any disk"),
            1000 * census.highestLatencySeconds)
        .addCounter(
            info("ImplausibleValues", "Values that were dropped from disk reports"),
            state.reports.implausibleValues());
    for (ReportOutcome outcome : ReportOutcome.values()) {
      record.addCounter(
          info("DiskReports" + Figures.camelCase(outcome), "Disk reports with this outcome"),
          state.reports.count(outcome));
    }
  }
}
