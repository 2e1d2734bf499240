package io.hdfsentropy.monitor.recovery;

import static io.hdfsentropy.monitor.Clusters.withoutRecovery;
import static io.hdfsentropy.testbed.Hardware.fast;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockRepair;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.junit.jupiter.api.Test;

/** What the monitor makes of a block between inspecting it and ordering its copy. */
class BlockRepairIT {
  @Test
  void replicasOnLeavingNodesAreAsSafeAsAny() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      EntropyRecoveryBridge bridge = bridgeOf(cluster);
      List<TestFile> files = cluster.files(1).on(cluster.nodes("fast1", "fast2", "fast3")).write();
      cluster.replicas().awaitWhole(files);

      cluster.nodes("fast1", "fast2").forEach(cluster.dataNodes()::decommission);
      assertThat(inspect(cluster, bridge, files.get(0)).isAtRisk()).isFalse();

      cluster.kill(cluster.node("fast2"), cluster.node("fast3"));
      assertThat(inspect(cluster, bridge, files.get(0)).isAtRisk()).isTrue();
    }
  }

  @Test
  void blockThatHasChangedSinceItsInspectionGetsNoCopy() throws Exception {
    try (TestCluster cluster = withoutRecovery().nodes(4, fast()).start()) {
      EntropyRecoveryBridge bridge = bridgeOf(cluster);
      List<TestFile> files = cluster.files(4).replication(1).on(cluster.nodes("fast1")).write();
      files.forEach(file -> cluster.setReplication(file, 2));
      List<EntropyBlockRepair> repairs =
          files.stream().map(file -> inspect(cluster, bridge, file)).toList();

      cluster.delete(files.subList(0, 1));
      cluster.setReplication(files.get(1), 1);
      cluster.dataNodes().decommission(cluster.node("fast3"));
      assertThat(order(cluster, repairs.get(0), "fast2")).as("deleted").isFalse();
      assertThat(repairs.get(0).bytes())
          .as("what its nodes are charged")
          .isEqualTo(cluster.blockBytes());
      assertThat(order(cluster, repairs.get(1), "fast2")).as("wants fewer").isFalse();
      assertThat(order(cluster, repairs.get(2), "fast3")).as("the target leaves").isFalse();
      assertThat(order(cluster, repairs.get(3), "fast2")).as("unchanged").isTrue();
      assertThat(order(cluster, repairs.get(3), "fast4")).as("has its copy").isFalse();
    }
  }

  private static EntropyRecoveryBridge bridgeOf(TestCluster cluster)
      throws ReflectiveOperationException {
    return new NamesystemLock(cluster.namesystem())
        .installBridge((count, isQueued) -> Optional.empty());
  }

  private static EntropyBlockRepair inspect(
      TestCluster cluster, EntropyRecoveryBridge bridge, TestFile file) {
    BlockInfo block = cluster.replicas().blocksOf(List.of(file)).get(0);
    cluster.namesystem().readLock();
    try {
      return (EntropyBlockRepair) bridge.repairOf(bridge.inspect(block)).orElseThrow();
    } finally {
      cluster.namesystem().readUnlock();
    }
  }

  private static boolean order(TestCluster cluster, EntropyBlockRepair repair, String target) {
    DatanodeStorageInfo storage = cluster.descriptor(cluster.node(target)).getStorageInfos()[0];
    cluster.namesystem().writeLock();
    try {
      repair.addTarget(storage);
      repair.planCopyFrom(repair.sources().get(0));
      return repair.order(0);
    } finally {
      cluster.namesystem().writeUnlock();
    }
  }
}
