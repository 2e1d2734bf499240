package io.hdfsentropy.datanode.disks;

import static org.apache.hadoop.metrics2.lib.Interns.info;

import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.runtime.FaultLog;
import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsRecordBuilder;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.MetricsSystem;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** Each disk's figures in the DataNode's metrics system, and so in its JMX and at /prom. */
public final class DiskMetrics implements MetricsSource {
  private static final String NAME = "HdfsEntropyDisks";

  private final String sourceName;
  private final NodeDisks disks;
  private final FaultLog faults;

  private DiskMetrics(String sourceName, NodeDisks disks, FaultLog faults) {
    this.sourceName = sourceName;
    this.disks = disks;
    this.faults = faults;
  }

  public static DiskMetrics register(int port, NodeDisks disks, FaultLog faults) {
    MetricsSystem system = DefaultMetricsSystem.instance();
    // Only tests have several DataNodes in one JVM.
    String name = system.getSource(NAME) == null ? NAME : NAME + "-" + port;
    return system.register(name, "hdfs-entropy", new DiskMetrics(name, disks, faults));
  }

  public void unregister() {
    DefaultMetricsSystem.instance().unregisterSource(sourceName);
    DefaultMetricsSystem.removeSourceName(sourceName);
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    NodeLoad load = disks.sample();
    collector
        .addRecord("HdfsEntropyNode")
        .setContext("dfs")
        .addGauge(
            info("LinkMbPerS", "The link's speed; 0 if unknown"),
            load.node.linkBytesPerSecond.orElse(0) / 1e6)
        .addGauge(info("LinkBusy", "The part of it that is being sent"), load.linkBusy)
        .addCounter(
            info("StateChanges", "Changes of any disk's health or mark"), disks.stateChanges())
        .addCounter(info("Faults", "Faults of the disk monitor"), faults.count());
    for (int i = 0; i < load.node.disks.size(); i++) {
      MeasuredDisk disk = load.node.disks.get(i);
      MetricsRecordBuilder record =
          collector
              .addRecord("HdfsEntropyDisk")
              .setContext("dfs")
              .tag(info("Directory", "The data directory"), disk.directory())
              .addGauge(
                  info("RateMbPerS", "The lasting rate; 0 if unknown"), disk.bytesPerSecond() / 1e6)
              .addGauge(
                  info("Reliability", "The part of reads without a fault"), disk.reliability())
              .addGauge(
                  info("Slow", "1 if it is far behind its peers"),
                  disk.health().condition() == DiskHealth.Condition.SLOW ? 1 : 0)
              .addGauge(
                  info("Failing", "1 if its faults have grown"),
                  disk.health().condition() == DiskHealth.Condition.FAILING ? 1 : 0)
              .addGauge(
                  info("Drained", "1 if it is marked to be emptied"),
                  disk.health().drained() ? 1 : 0);
      load.ofDisk(i)
          .ifPresent(
              now ->
                  record
                      .addGauge(info("Busy", "The part of the time with work"), now.busy())
                      .addGauge(info("Streams", "Readers and writers that wait"), now.streams())
                      .addGauge(
                          info("LatencyMs", "Of a request, its wait included"),
                          1000 * now.latencySeconds())
                      .addGauge(
                          info("Slowdown", "Time taken over what the rate explains"),
                          now.slowdown()));
    }
  }
}
