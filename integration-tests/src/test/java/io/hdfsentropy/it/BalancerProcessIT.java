package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolProcess;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The balancer as cron and the daemon scripts meet it: a process that gets signals. */
@Tag("slow")
class BalancerProcessIT {
  private static final Path LOCK = new Path("/system/balancer.id");

  @Test
  void stopsCleanlyOnSigtermAndNeedsNoCleaningUpAfterSigkill() throws Exception {
    try (TestCluster cluster =
        cluster().withProduct().nodes(2, Hardware.of("tiny", 1)).blockBytes(128 * 1024).start()) {
      cluster.files(160).replication(1).on(cluster.nodes("tiny1")).write();

      try (ToolProcess balancer = cluster.tools().launch(ENTROPY_BALANCER)) {
        balancer.signal("TERM");
        assertThat(balancer.awaitEnd().out()).containsSubsequence("Moved ", "told to stop");
        assertThat(cluster.fs().exists(LOCK)).isFalse();
      }

      try (ToolProcess balancer = cluster.tools().launch(ENTROPY_BALANCER)) {
        balancer.signal("KILL");
        balancer.awaitEnd();
      }
      assertThat(cluster.run(ENTROPY_BALANCER).exitCode())
          .isEqualTo(ExitStatus.IO_EXCEPTION.getExitCode());

      // Stands for the minute after which a lease that is not renewed can be taken over.
      cluster.hdfs().setLeasePeriod(1, TestCluster.PATIENCE.toMillis());
      assertThat(cluster.run(ENTROPY_BALANCER).exitCode()).isZero();
      cluster.verify();
      assertThat(cluster.replicas().entropyRatio()).isGreaterThanOrEqualTo(0.998);
    }
  }
}
