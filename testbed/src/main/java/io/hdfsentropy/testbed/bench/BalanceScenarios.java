package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyDefault;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.common.HdfsServerConstants;
import org.apache.hadoop.hdfs.server.common.StorageInfo;
import org.apache.hadoop.hdfs.server.datanode.DataNodeLayoutVersion;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.hdfs.server.protocol.NamenodeProtocols;
import org.apache.hadoop.hdfs.server.protocol.NamespaceInfo;
import org.apache.hadoop.hdfs.server.protocol.SlowDiskReports;
import org.apache.hadoop.hdfs.server.protocol.SlowPeerReports;
import org.apache.hadoop.net.StaticMapping;
import org.apache.hadoop.util.VersionInfo;

/** Balancing, and planning to. */
final class BalanceScenarios {
  private static final int BLOCKS = 360;
  private static final int PLANNED_NODES = 5_000;

  private BalanceScenarios() {}

  static List<Scenario> all() {
    return List.of(
        new Scenario(
            "balance",
            "the reference cluster filled evenly; capacity follows rate, so all have the same to"
                + " move",
            BalanceScenarios::balance),
        new Scenario(
            "balance-plan",
            "hdfs balancer -dryRun against a NameNode that knows 5,000 DataNodes",
            BalanceScenarios::plan));
  }

  private static void balance(Contender contender, int runs, Results results) throws Exception {
    for (int run = 0; run < runs; run++) {
      ClusterBuilder builder =
          contender
              .referenceCluster()
              .set(
                  DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
                  BlockPlacementPolicyDefault.class.getName());
      try (TestCluster cluster = builder.start()) {
        List<TestFile> files = cluster.files(BLOCKS).write();
        Multiset<String> before = cluster.replicas().countByHost(files);
        cluster.awaitReports();

        Stopwatch stopwatch = Stopwatch.createStarted();
        long moved = blocksMovedByARun(cluster, contender);
        Duration time = stopwatch.elapsed();
        long movedAgain = blocksMovedByARun(cluster, contender);

        cluster.verify();
        long netChange = Multisets.difference(before, cluster.replicas().countByHost(files)).size();
        results.add(
            "time over the limit",
            contender,
            Results.ratio(time, cluster.timeAtFullRate(2 * netChange * MIB)));
        results.add("net change, MiB", contender, (double) netChange);
        results.add("bytes moved over the net change", contender, (double) moved / netChange);
        results.add("MiB moved by a second run", contender, (double) movedAgain);
      }
    }
  }

  private static long blocksMovedByARun(TestCluster cluster, Contender contender) throws Exception {
    cluster.journal().clear();
    // Stock's threshold is in points of utilisation, and these nodes are about a fifth full.
    ToolRun run =
        switch (contender) {
          case STOCK -> ToolRun.of(cluster.conf(), ToolRun.STOCK_BALANCER, "-threshold", "1");
          case TUNED ->
              ToolRun.of(
                  cluster.conf(),
                  ToolRun.STOCK_BALANCER,
                  "-Ddfs.balancer.max-no-move-interval=2000",
                  "-threshold",
                  "1",
                  "-sortTopNodes");
          case PRODUCT -> ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER);
        };
    // Stock can give up on the last few blocks; the net change shows how far it got.
    boolean stockGaveUp =
        contender != Contender.PRODUCT
            && run.exitCode() == ExitStatus.NO_MOVE_PROGRESS.getExitCode();
    checkState(run.exitCode() == 0 || stockGaveUp, "The balancer ended with %s", run);
    // The balancer's lock file is written too.
    Set<Long> data =
        cluster.replicas().blocksOf(cluster.allFiles()).stream()
            .map(BlockInfo::getBlockId)
            .collect(Collectors.toSet());
    return cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).stream()
        .filter(write -> data.contains(write.blockId()))
        .count();
  }

  /** Stock has no dry run. The time includes the NameNode's report and the printing. */
  private static void plan(Contender contender, int runs, Results results) throws Exception {
    if (contender != Contender.PRODUCT) {
      return;
    }
    try (TestCluster cluster = contender.emptyCluster().nodes(1, fast()).start()) {
      cluster.writeDisksFile("host,rate_mb_per_s\ngen0-*,600\ngen1-*,1200\n*,2400\n");
      for (DatanodeDescriptor node :
          new SyntheticCluster(new HdfsConfiguration(), PLANNED_NODES).nodes) {
        register(cluster, node);
      }
      for (int run = 0; run < runs; run++) {
        Stopwatch stopwatch = Stopwatch.createStarted();
        ToolRun dryRun = ToolRun.of(cluster.conf(), ToolRun.ENTROPY_BALANCER, "-dryRun");
        results.add("seconds", contender, Results.seconds(stopwatch.elapsed()));
        checkState(
            dryRun.out().lines().count() > PLANNED_NODES, "The plan lacks nodes: %s", dryRun.err());
      }
    }
  }

  private static void register(TestCluster cluster, DatanodeDescriptor node) throws IOException {
    NamenodeProtocols nameNode = cluster.hdfs().getNameNodeRpc();
    NamespaceInfo namespace = nameNode.versionRequest();
    StorageInfo storage =
        new StorageInfo(
            DataNodeLayoutVersion.getCurrentLayoutVersion(),
            namespace.getNamespaceID(),
            namespace.getClusterID(),
            namespace.getCTime(),
            HdfsServerConstants.NodeType.DATA_NODE);
    StaticMapping.addNodeToRack(node.getHostName(), node.getNetworkLocation());
    DatanodeRegistration registration =
        nameNode.registerDatanode(
            new DatanodeRegistration(
                node, storage, new ExportedBlockKeys(), VersionInfo.getVersion()));
    nameNode.sendHeartbeat(
        registration,
        node.getStorageReports(),
        0,
        0,
        0,
        0,
        0,
        null,
        false,
        SlowPeerReports.EMPTY_REPORT,
        SlowDiskReports.EMPTY_REPORT);
  }
}
