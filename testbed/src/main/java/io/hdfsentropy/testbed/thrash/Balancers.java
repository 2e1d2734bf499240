package io.hdfsentropy.testbed.thrash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestNode;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNodeAdapter;

/** One balancer after another, each in a JVM of its own. */
final class Balancers implements AutoCloseable {
  /** The objectives undo each other, so there is always something to move. */
  private static final List<List<String>> FLAGS =
      List.of(
          List.of("-objective", "utilization", "-pace", "4m"),
          List.of("-objective", "entropy", "-pace", "4m"),
          List.of("-objective", "utilization"),
          List.of("-objective", "entropy"),
          List.of("-objective", "heat"));

  /** How soon the lock of a killed balancer can be taken, in place of a minute. */
  private static final Duration LOCK_EXPIRY = Duration.ofSeconds(1);

  // Exit codes, as a shell sees them.
  private static final int KILLED = 137;
  private static final int TERMINATED = 143;
  private static final int BAD_INPUT = 251;
  private static final int IO_ERROR = 252;
  private static final int NO_PROGRESS = 253;
  private static final int NOTHING_MOVABLE = 254;

  private final TestCluster cluster;
  private final Iterator<List<String>> flags = Iterables.cycle(FLAGS).iterator();
  private final Multiset<Integer> exitCodes = TreeMultiset.create();

  /** A DataNode's count starts again when it does. */
  private final IdentityHashMap<DataNode, Long> movesTaken = new IdentityHashMap<>();

  private ToolProcess current;

  Balancers(TestCluster cluster) throws IOException {
    this.cluster = cluster;
    shortenLeases();
    startNext();
  }

  /** Call it again when a NameNode has restarted. */
  void shortenLeases() {
    for (int nameNode = 0; nameNode < cluster.hdfs().getNumNameNodes(); nameNode++) {
      NameNodeAdapter.getLeaseManager(cluster.hdfs().getNamesystem(nameNode))
          .setLeasePeriod(LOCK_EXPIRY.toMillis(), DFSConfigKeys.DFS_LEASE_HARDLIMIT_DEFAULT * 1000);
    }
  }

  /** Starts the next balancer if this one has ended. */
  void keepRunning() throws IOException, InterruptedException {
    if (current.hasEnded()) {
      ToolRun run = current.awaitEnd();
      exitCodes.add(run.exitCode());
      check(run, 0);
      startNext();
    }
  }

  void awaitMoves() {
    long before = moves();
    await("a balancer that moves blocks")
        .atMost(TestCluster.PATIENCE)
        .pollInSameThread()
        .until(
            () -> {
              keepRunning();
              return moves() > before;
            });
  }

  void kill() throws IOException, InterruptedException {
    current.close();
    check(current.awaitEnd(), KILLED);
    startNext();
  }

  /** Ends the last balancer as an operator would. */
  void finish() throws IOException, InterruptedException {
    current.terminate();
    check(current.awaitEnd(), TERMINATED);
  }

  /** The moves that DataNodes have answered. */
  long moves() {
    for (TestNode node : cluster.nodes()) {
      DataNode dataNode = cluster.dataNode(node);
      movesTaken.put(
          dataNode,
          MetricSources.read(dataNode.getMetrics().name())
              .getOrDefault("ReplaceBlockOpNumOps", 0)
              .longValue());
    }
    return movesTaken.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Of the runs that ended by themselves. */
  ImmutableMultiset<Integer> exitCodes() {
    return ImmutableMultiset.copyOf(exitCodes);
  }

  @Override
  public void close() {
    current.close();
  }

  private void startNext() throws IOException {
    current = cluster.tools().spawn(ToolRun.ENTROPY_BALANCER, flags.next().toArray(String[]::new));
  }

  /** A balancer may give up among the faults, but only for a reason that they explain. */
  private static void check(ToolRun run, int expectedExitCode) {
    assertThat(run.err()).doesNotContain("Exception in thread");
    switch (run.exitCode()) {
      case BAD_INPUT -> assertThat(run.err()).contains("Disks file");
      case IO_ERROR ->
          assertThat(run.err()).containsPattern("hdfs balancer: .*/system/balancer.id");
      default ->
          assertThat(run.exitCode())
              .as("%s", run)
              .isIn(expectedExitCode, 0, NO_PROGRESS, NOTHING_MOVABLE);
    }
  }
}
