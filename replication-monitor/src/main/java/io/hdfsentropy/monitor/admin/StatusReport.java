package io.hdfsentropy.monitor.admin;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.health.AvoidedDisk;
import io.hdfsentropy.core.measure.DiskCensus;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.reports.ReportOutcome;
import java.io.IOException;
import org.apache.hadoop.hdfs.server.namenode.EntropyNamesystemBridge;
import org.apache.hadoop.hdfs.server.namenode.NameNode;

/**
 * The answer to {@code hdfs entropy status}. It names no path of HDFS, and DataNodes only to a
 * superuser.
 */
final class StatusReport {
  private static final int MAX_NAMED_DISKS = 100;

  private StatusReport() {}

  static ObjectNode of(NameNode nameNode, MonitorState state) throws IOException {
    ObjectNode status = Json.object().put("haState", nameNode.getState());
    ArrayNode groups = status.putArray("groups");
    for (GroupForecast group : state.balance.last().groups) {
      ObjectNode entry =
          groups
              .addObject()
              .put("storageType", group.storageType())
              .put("nodeCount", group.nodes().size())
              .put("described", group.isDescribed())
              .put("entropyRatio", group.plan().entropyRatio())
              .put("bytesToMove", group.plan().bytesToMove());
      group
          .healthyScan()
          .ifPresent(
              scan ->
                  entry
                      .put("scanSecondsNow", scan.secondsNow())
                      .put("scanSecondsAfter", scan.secondsAfter()));
    }
    ObjectNode parts = status.putObject("parts");
    state
        .parts
        .states()
        .forEach((part, partState) -> parts.put(Figures.word(part), Figures.word(partState)));
    addRecovery(status.putObject("recovery"), state);
    status
        .putObject("heat")
        .put("files", state.heat.fileCount())
        .put("opensCounted", state.heat.countedOpens())
        .put("opensDropped", state.heat.droppedOpens());
    ObjectNode disks = status.putObject("disks");
    addDisks(disks, state);
    if (EntropyNamesystemBridge.isSuperuser(nameNode.getNamesystem())) {
      addAvoided(disks.putArray("avoided"), state);
    }
    ObjectNode fallBacks = status.putObject("fallBacks");
    state.fallBacks().forEach(fallBacks::put);
    return status;
  }

  private static void addRecovery(ObjectNode recovery, MonitorState state) {
    RecoveryProgress progress = state.progress();
    recovery
        .put("state", Figures.word(progress.state()))
        .put("queuedBlocks", progress.queuedBlocks())
        .put("copyingBlocks", progress.copyingBlocks())
        .put("finishedBlocks", progress.finishedBlocks())
        .put("secondsLeft", progress.timeLeft().map(left -> left.toMillis() / 1000).orElse(null));
    ObjectNode attempts = recovery.putObject("attempts");
    for (CopyOutcome outcome : CopyOutcome.values()) {
      attempts.put(Figures.word(outcome), state.attempts(outcome));
    }
  }

  private static void addDisks(ObjectNode disks, MonitorState state) {
    DiskCensus census = new DiskCensus(state.loads().values());
    ObjectNode reports =
        disks
            .put("reportingNodes", census.nodes)
            .put("measured", census.measuredDisks)
            .put("measuring", census.measuringDisks)
            .put("unmeasured", census.unmeasuredDisks)
            .put("provisional", census.provisionalDisks)
            .put("slow", census.slowDisks)
            .put("failing", census.failingDisks)
            .put("drained", census.drainedDisks)
            .put("avoidedCount", state.avoidedDisks.last().size())
            .put("implausibleValues", state.reports.implausibleValues())
            .putObject("reports");
    for (ReportOutcome outcome : ReportOutcome.values()) {
      reports.put(Figures.word(outcome), state.reports.count(outcome));
    }
  }

  private static void addAvoided(ArrayNode list, MonitorState state) {
    for (AvoidedDisk disk : Iterables.limit(state.avoidedDisks.last(), MAX_NAMED_DISKS)) {
      ObjectNode entry =
          list.addObject()
              .put("host", disk.host())
              .put("directory", disk.directory())
              .put("storageId", disk.storageId())
              .put("health", Figures.word(disk.health().condition()))
              .put("reason", disk.health().reason())
              .put("drained", disk.health().drained())
              .put("writesAvoidIt", disk.health().writesAvoidIt())
              .put(
                  "summary",
                  quote(disk.directory())
                      + " on "
                      + quote(disk.host())
                      + " is "
                      + disk.health().explained())
              .put("advice", disk.advice());
      disk.blocks().ifPresent(blocks -> entry.put("blocks", blocks));
    }
  }
}
