package io.hdfsentropy.balancer;

import static org.apache.hadoop.metrics2.lib.Interns.info;

import io.hdfsentropy.balancer.pacing.PaceReport;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.moves.SkipReason;
import io.hdfsentropy.core.pacing.PaceStatus;
import io.hdfsentropy.core.text.Figures;
import java.util.concurrent.atomic.LongAdder;
import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsRecordBuilder;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** The service's figures in Hadoop's metrics system, and so in JMX and in every sink. */
final class ServiceMetrics implements MetricsSource, AutoCloseable {
  private static final String NAME = "EntropyBalancer";

  final LongAdder checks = new LongAdder();
  final LongAdder runs = new LongAdder();
  final LongAdder failures = new LongAdder();
  volatile boolean isMoving;
  volatile long bytesToMove;

  private final MoveStats.Totals totals;
  private final PaceReport pace;

  private ServiceMetrics(MoveStats.Totals totals, PaceReport pace) {
    this.totals = totals;
    this.pace = pace;
  }

  static ServiceMetrics register(MoveStats.Totals totals, PaceReport pace) {
    return DefaultMetricsSystem.initialize("Balancer")
        .register(NAME, "hdfs-entropy's balancer", new ServiceMetrics(totals, pace));
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    MetricsRecordBuilder record =
        collector
            .addRecord(NAME)
            .setContext("dfs")
            .addCounter(info("Looks", "Tests of the balance"), checks.sum())
            .addCounter(info("Runs", "Runs after a test that failed"), runs.sum())
            .addCounter(info("Failures", "Rounds that ended in an error"), failures.sum())
            .addCounter(info("BytesMoved", "Since the start"), totals.bytes.sum())
            .addCounter(info("BlocksMoved", "Since the start"), totals.blocks.sum())
            .addGauge(info("Moving", "1 during a run"), isMoving ? 1 : 0)
            .addGauge(info("BytesToMove", "At the last test"), bytesToMove);
    for (SkipReason reason : SkipReason.values()) {
      record.addCounter(
          info("Skipped" + Figures.camelCase(reason), reason.explanation),
          totals.skips.get(reason));
    }
    pace.latest()
        .ifPresent(
            status -> {
              for (PaceStatus.Rule rule : PaceStatus.Rule.values()) {
                record.addGauge(
                    info("Pace" + Figures.camelCase(rule), "1 for the rule in force"),
                    rule == status.rule() ? 1 : 0);
              }
              record
                  .addGauge(
                      info("AimdLevel", "Moves allowed to a median node with clients"),
                      status.level())
                  .addGauge(
                      info("TimeError", "Of the model; -1 if unknown"),
                      status.timeError().orElse(-1))
                  .addGauge(
                      info("DegradationError", "Of the model; -1 if unknown"),
                      status.slowdownError().orElse(-1));
            });
  }

  @Override
  public void close() {
    DefaultMetricsSystem.instance().unregisterSource(NAME);
    DefaultMetricsSystem.removeSourceName(NAME);
    DefaultMetricsSystem.shutdown();
  }
}
