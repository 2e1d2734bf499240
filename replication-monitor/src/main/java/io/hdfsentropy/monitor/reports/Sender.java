package io.hdfsentropy.monitor.reports;

import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.reports.DescriptionFormat;
import io.hdfsentropy.support.reports.LoadFormat;
import io.hdfsentropy.support.reports.SlowdownsFormat;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.jspecify.annotations.Nullable;

/** What is kept of one DataNode from report to report. Thread-safe. */
final class Sender {
  final DatanodeDescriptor node;

  private @Nullable MeasuredNode description;
  private long descriptionId;
  private volatile long lastReportNanos;

  /** This is parsed only if it is needed, and not on the RPC handler. */
  private volatile String slowdowns = "";

  /** The time is one that allows a report at once. */
  Sender(DatanodeDescriptor node, long lastReportNanos) {
    this.node = node;
    this.lastReportNanos = lastReportNanos;
  }

  Duration silence(long nowNanos) {
    return Duration.ofNanos(nowNanos - lastReportNanos);
  }

  TypicalSlowdowns slowdowns() {
    return SlowdownsFormat.read(slowdowns);
  }

  /** Reads a report's arguments. Empty if the load belongs to a description that is not known. */
  synchronized Optional<NodeLoad> read(String[] args, Runnable onImplausible, long nowNanos)
      throws IOException {
    long before = lastReportNanos;
    // A report counts towards the limit on the rate even if it cannot be read.
    lastReportNanos = nowNanos;
    LoadFormat load = LoadFormat.parse(args.length == 0 ? "" : args[0]);
    MeasuredNode known = load.descriptionId() == descriptionId ? description : null;
    if (known == null && (args.length == 1 || args[1].isEmpty())) {
      lastReportNanos = before;
      return Optional.empty();
    }
    if (known == null) {
      if (args[1].length() > DescriptionFormat.MAX_CHARACTERS) {
        throw new IOException(
            "the description is longer than " + DescriptionFormat.MAX_CHARACTERS + " characters");
      }
      known = DescriptionFormat.read(Json.parse(args[1]), onImplausible);
      description = known;
      descriptionId = load.descriptionId();
    }
    slowdowns =
        args.length > 2 && args[2].length() <= SlowdownsFormat.MAX_CHARACTERS ? args[2] : "";
    return Optional.of(load.read(known, onImplausible));
  }
}
