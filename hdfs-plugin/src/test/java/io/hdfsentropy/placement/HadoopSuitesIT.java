package io.hdfsentropy.placement;

import static org.apache.commons.lang3.reflect.FieldUtils.readField;
import static org.apache.commons.lang3.reflect.FieldUtils.writeField;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;

import com.google.common.collect.Sets;
import io.hdfsentropy.core.placement.TargetChooser;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.server.blockmanagement.BaseReplicationPolicyTest;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;
import org.apache.hadoop.hdfs.server.blockmanagement.TestReplicationPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.TestReplicationPolicyConsiderLoad;
import org.apache.hadoop.hdfs.server.blockmanagement.TestReplicationPolicyWithUpgradeDomain;
import org.apache.hadoop.hdfs.server.namenode.EditLogFileOutputStream;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.hdfs.server.namenode.TestBlockPlacementPolicyRackFaultTolerant;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.test.GenericTestUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;
import org.junit.runners.model.InitializationError;
import org.junit.runners.model.Statement;
import org.slf4j.event.Level;

/**
 * Hadoop's own tests of its policies, run against ours with a disks file. They change loggers and
 * other JVM-wide state, as this class does, so the tag gives them a JVM of their own.
 */
@Tag("own-jvm")
@Tag("slow")
class HadoopSuitesIT {
  /** These never ask the NameNode's policy, and each would cost the start of a NameNode. */
  private static final Set<String> NOT_ABOUT_THE_POLICY =
      Set.of(
          "testAddStoredBlockDoesNotCauseSkippedReplication",
          "testChooseLowRedundancyBlocks",
          "testConvertLastBlockToUnderConstructionDoesNotCauseSkippedReplication",
          "testGetInvalidateWorkPctPerIteration",
          "testGetInvalidateWorkPctPerIteration_GreaterThanOne",
          "testGetInvalidateWorkPctPerIteration_NegativeValue",
          "testGetReplWorkMultiplier",
          "testMaxLoad",
          "testReduceChooseTimesIfNOStaleNode",
          "testReplicationWithPriority",
          "testUpdateDoesNotCauseSkippedReplication",
          "testupdateNeededReplicationsDoesNotCauseSkippedReplication");

  /** Our policies delete from the most loaded node, and Hadoop's from the fullest storage. */
  private static final String SURPLUS_BY_FREE_SPACE = "testChooseReplicaToDelete";

  /** The suites' nodes hold 2 KiB, so the block size decides whether our policies find room. */
  private enum Nodes {
    FULL(DFSConfigKeys.DFS_BLOCK_SIZE_DEFAULT),
    WITH_ROOM(16);

    final long blockBytes;

    Nodes(long blockBytes) {
      this.blockBytes = blockBytes;
    }
  }

  @BeforeAll
  static void changeTheDefaults() {
    HdfsConfiguration.init();
    Configuration.addDefaultResource("hadoop-suites-site.xml");
    assertThat(new HdfsConfiguration().get(DFSConfigKeys.DFS_NAMENODE_HTTP_BIND_HOST_KEY))
        .as("what keeps the suites' servers on loopback")
        .isEqualTo("127.0.0.1");
    DefaultMetricsSystem.setMiniClusterMode(true);
    EditLogFileOutputStream.setShouldSkipFsyncForTesting(true);
  }

  @TestFactory
  List<DynamicNode> replicationPolicy() throws InitializationError {
    return cases(
        TestReplicationPolicy.class,
        TestReplicationPolicy::new,
        Sets.union(NOT_ABOUT_THE_POLICY, Set.of(SURPLUS_BY_FREE_SPACE)),
        List.of(EntropyPlacementPolicy.class, EntropyUpgradeDomainPolicy.class));
  }

  @TestFactory
  List<DynamicNode> considerLoad() throws InitializationError {
    return cases(
        TestReplicationPolicyConsiderLoad.class,
        TestReplicationPolicyConsiderLoad::new,
        Set.of(),
        List.of(EntropyPlacementPolicy.class, EntropyUpgradeDomainPolicy.class));
  }

  @TestFactory
  List<DynamicNode> upgradeDomains() throws InitializationError {
    return cases(
        TestReplicationPolicyWithUpgradeDomain.class,
        policy -> new TestReplicationPolicyWithUpgradeDomain(),
        Set.of(),
        List.of(EntropyUpgradeDomainPolicy.class));
  }

  @TestFactory
  Stream<? extends DynamicNode> rackFaultTolerant() throws InitializationError {
    return new HadoopSuite<>(
            TestBlockPlacementPolicyRackFaultTolerant.class, new RackFaultTolerantFixture())
        .casesExcept(Set.of());
  }

  private static <T extends BaseReplicationPolicyTest> List<DynamicNode> cases(
      Class<T> suite, Function<String, T> constructor, Set<String> leftOut, List<Class<?>> policies)
      throws InitializationError {
    List<DynamicNode> cases = new ArrayList<>();
    for (Class<?> policy : policies) {
      for (Nodes nodes : Nodes.values()) {
        cases.add(
            dynamicContainer(
                policy.getSimpleName() + ", " + nodes,
                new HadoopSuite<>(suite, new NameNodeFixture<>(constructor, policy, nodes))
                    .casesExcept(leftOut)));
      }
    }
    return cases;
  }

  /** For the suites that start a NameNode and make its DataNodes up. */
  private record NameNodeFixture<T>(Function<String, T> constructor, Class<?> policy, Nodes nodes)
      implements HadoopSuite.Fixture<T> {
    @Override
    public T create() throws IllegalAccessException {
      setDefaults(policy, nodes);
      T suite = constructor.apply(policy.getName());
      writeField(suite, "blockPlacementPolicy", policy.getName(), true);
      return suite;
    }

    @Override
    public void run(T suite, String name, Statement testCase) throws Throwable {
      NameNode nameNode = (NameNode) readField(suite, "namenode", true);
      assertThat(nameNode.getHttpAddress().getAddress().isLoopbackAddress()).isTrue();
      testCase.evaluate();
      BlockManager blocks = nameNode.getNamesystem().getBlockManager();
      assertInForce(blocks.getBlockPlacementPolicy(), policy, blocks, nodes);
    }
  }

  /** That suite names the stock policy for replicated files itself, but not for striped ones. */
  private static final class RackFaultTolerantFixture
      implements HadoopSuite.Fixture<TestBlockPlacementPolicyRackFaultTolerant> {
    private static final String STRIPED_CASE = "testPlacementWithOnlyOneNodeInRackDecommission";

    @Override
    public TestBlockPlacementPolicyRackFaultTolerant create() {
      setDefaults(EntropyRackFaultTolerantPolicy.class, Nodes.WITH_ROOM);
      // The other suites turn tracing on, and this one places thousands of blocks.
      GenericTestUtils.setLogLevel(BlockPlacementPolicy.LOG, Level.ERROR);
      return new TestBlockPlacementPolicyRackFaultTolerant();
    }

    @Override
    public void run(
        TestBlockPlacementPolicyRackFaultTolerant suite, String name, Statement testCase)
        throws Throwable {
      blocksOf(suite).refreshBlockPlacementPolicy(new HdfsConfiguration());
      testCase.evaluate();
      // The striped case has replaced the cluster.
      BlockManager blocks = blocksOf(suite);
      assertInForce(
          name.equals(STRIPED_CASE)
              ? blocks.getStriptedBlockPlacementPolicy()
              : blocks.getBlockPlacementPolicy(),
          EntropyRackFaultTolerantPolicy.class,
          blocks,
          Nodes.WITH_ROOM);
    }

    private static BlockManager blocksOf(Object suite) throws IllegalAccessException {
      return ((MiniDFSCluster) readField(suite, "cluster", true)).getNamesystem().getBlockManager();
    }
  }

  private static void setDefaults(Class<?> policy, Nodes nodes) {
    System.setProperty("suite.policy", policy.getName());
    System.setProperty("suite.blocksize", String.valueOf(nodes.blockBytes));
  }

  /** Comes after a case, since a view made before it would hide the case's changes for a second. */
  private static void assertInForce(
      BlockPlacementPolicy policy, Class<?> expected, BlockManager blocks, Nodes nodes) {
    assertThat(policy).isExactlyInstanceOf(expected);
    WeightedChooser chooser =
        (WeightedChooser)
            ReflectionSupport.tryToReadFieldValue(
                    ReflectionSupport.findFields(
                            policy.getClass(),
                            field -> field.getType() == EntropyPolicyHooks.class,
                            HierarchyTraversalMode.BOTTOM_UP)
                        .get(0),
                    policy)
                .toOptional()
                .orElseThrow();
    TargetChooser<DatanodeDescriptor> described =
        chooser.view().chooser(StorageType.DISK).orElse(null);
    assertThat(described).as("the nodes that the disks file describes").isNotNull();
    assertThat(
            blocks.getDatanodeManager().getNetworkTopology().getLeaves(NodeBase.ROOT).stream()
                .anyMatch(node -> described.takesWrites((DatanodeDescriptor) node)))
        .as("whether a node has room")
        .isEqualTo(nodes == Nodes.WITH_ROOM);
    assertThat(chooser.faultCount()).as("falls back to stock").isZero();
  }
}
