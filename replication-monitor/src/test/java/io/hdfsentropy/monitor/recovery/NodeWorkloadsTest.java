package io.hdfsentropy.monitor.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.reads.BlockSizes;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.support.cluster.SteeredTopology;
import java.time.Duration;
import java.util.OptionalDouble;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.net.NetworkTopology;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class NodeWorkloadsTest {
  private static final Duration HEARTBEAT = Duration.ofMillis(10);
  private static final double PAST_READS = 1_000_000;

  private static final class Steering extends NetworkTopology implements SteeredTopology {
    OptionalDouble reads = OptionalDouble.of(PAST_READS);

    @Override
    public long faultCount() {
      return 0;
    }

    @Override
    public void expectSortsOf(BlockSizes sizes) {}

    @Override
    public OptionalDouble remoteReadsOn(DatanodeInfo node) {
      return reads;
    }
  }

  private final Steering steering = new Steering();
  private final DatanodeDescriptor node = new DatanodeDescriptor(DFSTestUtil.getLocalDatanodeID());
  private final CopiesInFlight copies = new CopiesInFlight(HEARTBEAT);
  private NodeWorkloads workloads;

  @BeforeEach
  void pauseSteeringAfterManyReads() {
    Configuration conf = new Configuration(false);
    conf.set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, HEARTBEAT.toMillis() + "ms");
    workloads = new NodeWorkloads(steering, conf, copies, new Measurements(), () -> 0);
    copies.update((block, target) -> false, any -> true);
    node.setLastUpdateMonotonic(0);
    for (int i = 0; i < 50; i++) {
      accessRateAfterAHeartbeatWith(0);
    }
    steering.reads = OptionalDouble.empty();
    accessRateAfterAHeartbeatWith(0);
  }

  @Test
  void readsFromBeforeAPauseDoNotTurnIdleStreamsIntoClients() {
    steering.reads = OptionalDouble.of(PAST_READS);

    assertThat(accessRateAfterAHeartbeatWith(8)).isZero();
  }

  @Test
  void readsAfterAPauseCount() {
    steering.reads = OptionalDouble.of(PAST_READS + 4);

    assertThat(accessRateAfterAHeartbeatWith(8)).isEqualTo(4.0 / TaskLimits.UNDESCRIBED.maxTasks());
  }

  private double accessRateAfterAHeartbeatWith(int transfers) {
    node.setXceiverCount(transfers);
    node.setLastUpdateMonotonic(node.getLastUpdateMonotonic() + HEARTBEAT.toMillis());
    return workloads.of(node, TaskLimits.UNDESCRIBED).concurrentAccessRate();
  }
}
