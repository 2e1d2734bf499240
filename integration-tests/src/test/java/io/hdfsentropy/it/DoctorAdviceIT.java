package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.Replicas;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyWithNodeGroup;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicyWithUpgradeDomain;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.top.TopAuditLogger;
import org.apache.hadoop.net.NetworkTopologyWithNodeGroup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A site that follows doctor's advice keeps its own rules. */
@Tag("slow")
class DoctorAdviceIT {
  private static final String POLICY = DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY;
  private static final String LOGGERS = DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY;
  private static final Pattern SET = Pattern.compile("Set (\\S+) to (\\S+), and restart.*");

  private final Map<String, String> site =
      new HashMap<>(
          Map.of(DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY, "io.hdfsentropy.monitor.EntropyMonitor"));

  @Test
  void blocksStayOnThreeRacks() throws Exception {
    site.put(POLICY, BlockPlacementPolicyRackFaultTolerant.class.getName());
    followAdvice(nodes());

    try (TestCluster cluster = start(nodes())) {
      assertEachBlockHasThree(cluster, DatanodeDescriptor::getNetworkLocation);
    }
    assertThat(site.get(POLICY)).startsWith("io.hdfsentropy.");
  }

  @Test
  void blocksStayInThreeUpgradeDomains() throws Exception {
    site.put(POLICY, BlockPlacementPolicyWithUpgradeDomain.class.getName());
    followAdvice(nodes());

    try (TestCluster cluster = start(nodes())) {
      for (int i = 0; i < cluster.nodes().size(); i++) {
        cluster.descriptor(cluster.nodes().get(i)).setUpgradeDomain("domain" + i / 2);
      }
      assertEachBlockHasThree(cluster, DatanodeDescriptor::getUpgradeDomain);
    }
    assertThat(site.get(POLICY)).startsWith("io.hdfsentropy.");
  }

  @Test
  void nameNodeWithNodeGroupsStillStartsAndKeepsItsAuditLoggers() throws Exception {
    site.put(POLICY, BlockPlacementPolicyWithNodeGroup.class.getName());
    site.put(DFSConfigKeys.DFS_USE_DFS_NETWORK_TOPOLOGY_KEY, "false");
    site.put(DFSConfigKeys.NET_TOPOLOGY_IMPL_KEY, NetworkTopologyWithNodeGroup.class.getName());
    site.put(LOGGERS, "default," + TopAuditLogger.class.getName());
    followAdvice(nodes().inNodeGroups());

    try (TestCluster cluster = start(nodes().inNodeGroups())) {
      assertEachBlockHasThree(cluster, DatanodeDescriptor::getNetworkLocation);
      assertThat(cluster.run(ToolRun.ENTROPY_CLI, "doctor").exitCode()).isZero();
      assertThat(cluster.namesystem().getBlockManager().getMaxReplicationStreams())
          .as("as Hadoop rebuilds every block")
          .isEqualTo(2);
    }
    assertThat(site.get(POLICY)).endsWith("WithNodeGroup");
    assertThat(site.get(LOGGERS)).contains("default", "TopAuditLogger", "HeatAuditLogger");
  }

  /** Each finding that names a setting begins with it. */
  private void followAdvice(ClusterBuilder nodes) throws Exception {
    try (TestCluster cluster = start(nodes)) {
      for (JsonNode finding :
          new ObjectMapper()
              .readTree(cluster.run(ToolRun.ENTROPY_CLI, "doctor", "--json").out())
              .path("findings")) {
        String subject = Splitter.on(' ').splitToList(finding.path("finding").asText()).get(0);
        String fix = finding.path("fix").asText();
        Matcher set = SET.matcher(fix);
        if (set.matches()) {
          site.put(set.group(1).equals("it") ? subject : set.group(1), set.group(2));
        } else if (fix.startsWith("Remove that setting")) {
          site.remove(subject);
        }
      }
    }
  }

  private TestCluster start(ClusterBuilder nodes) throws IOException {
    site.forEach(nodes::set);
    return nodes.start();
  }

  private static ClusterBuilder nodes() {
    return cluster()
        .blockBytes(16 * 1024)
        .placingRegardlessOfLoad()
        .nodes(3, Hardware.slow())
        .nodes(3, Hardware.fast())
        .racks(3);
  }

  private static void assertEachBlockHasThree(
      TestCluster cluster, Function<DatanodeDescriptor, String> domain) throws IOException {
    List<TestFile> files = cluster.files(40).write();
    Replicas replicas = cluster.replicas();
    replicas.awaitWhole(files);
    assertThat(replicas.blocksOf(files))
        .allSatisfy(
            block ->
                assertThat(replicas.holdersOf(block).stream().map(domain).distinct()).hasSize(3));
  }
}
