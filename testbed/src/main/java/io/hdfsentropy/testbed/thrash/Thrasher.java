package io.hdfsentropy.testbed.thrash;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.medium;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Strikes a busy HA cluster with faults, and fails if a client meets an error, a byte is lost,
 * recovery makes no progress, a block ends misplaced, hdfs-entropy falls back to stock, or it
 * leaves a thread behind.
 *
 * <p>The seed fixes the faults, their order and their victims. How they interleave with the clients
 * and the balancer is up to the machine.
 */
public final class Thrasher {
  private static final Logger LOG = LoggerFactory.getLogger(Thrasher.class);

  /** The most files that the clients write between two faults. */
  private static final int MAX_FILES_BETWEEN = 30;

  private static final int DISKS = 2;
  private static final int SOCKET_TIMEOUT_MILLIS = 4_000;

  /** What a cluster has survived. */
  public record Report(
      ImmutableMultiset<Fault> faults,
      long filesWritten,
      long filesChecked,
      long filesGivenUp,
      long moves,
      long copies,
      ImmutableMultiset<Integer> balancerExitCodes) {}

  private Thrasher() {}

  /** Each round has every kind of fault once, in an order of its own. */
  public static Report run(long seed, int rounds) throws Exception {
    Multiset<String> threadsBefore = ProductThreads.byName();
    Report report;
    try (LogCapture log = new LogCapture();
        TestCluster cluster = startCluster()) {
      report = thrash(cluster, new SplittableRandom(seed), rounds);
      assertThat(log.linesWith("ERROR ")).as("faults after which Hadoop decided").isEmpty();
    }
    ProductThreads.awaitNoneBeyond(threadsBefore);
    return report;
  }

  private static Report thrash(TestCluster cluster, SplittableRandom random, int rounds)
      throws Exception {
    List<Fault> faults = shuffledFaults(rounds, new Random(random.nextLong()));
    try (Workload workload = new Workload(cluster, random.split());
        Balancers balancers = new Balancers(cluster)) {
      long copies = 0;
      Troubles troubles = new Troubles(cluster, workload, balancers, random.split());
      for (Fault fault : faults) {
        // Left to chance, few faults would meet a move: the balancer yields to recovery.
        if (random.nextInt(3) == 0) {
          troubles.awaitMoves();
        }
        LOG.info("Next fault: {}", fault);
        // A NameNode that restarts counts anew.
        copies = Math.max(copies, cluster.nameNodes().metric("RecoveryCopyOrdered"));
        troubles.cause(fault);
        balancers.keepRunning();
        workload.awaitProgress(1 + random.nextInt(MAX_FILES_BETWEEN));
        if (random.nextInt(3) == 0) {
          troubles.mendOldest();
        }
      }
      LOG.info("Mending every fault");
      troubles.mendAll();
      // Shows that the lock of the last one to be killed can be taken.
      troubles.awaitMoves();
      balancers.finish();
      workload.finish();
      LOG.info("Verifying");
      cluster.verifyOnceSettled();
      return new Report(
          ImmutableMultiset.copyOf(faults),
          workload.writes(),
          workload.reads(),
          workload.givenUp(),
          balancers.moves(),
          copies,
          balancers.exitCodes());
    }
  }

  private static List<Fault> shuffledFaults(int rounds, Random random) {
    List<Fault> faults = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      List<Fault> ofThisRound = Arrays.asList(Fault.values());
      Collections.shuffle(ofThisRound, random);
      faults.addAll(ofThisRound);
    }
    return faults;
  }

  private static TestCluster startCluster() throws IOException {
    return cluster()
        .withDataNodePartOnHalf()
        .with(NameNodes.AS_IN_PRODUCTION)
        .nodes(3, slow().disks(DISKS))
        .nodes(6, medium().disks(DISKS))
        .nodes(3, fast().disks(DISKS))
        .racks(3)
        .blockBytes(64 * 1024)
        // Hadoop's waits of seconds and minutes, scaled down.
        .set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "500ms")
        .set(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_INTERVAL_SECONDS_KEY, "500ms")
        .set(DFSConfigKeys.DFS_NAMENODE_RECONSTRUCTION_PENDING_TIMEOUT_SEC_KEY, 3)
        .set("dfs.namenode.decommission.interval.testing", 1)
        .set("dfs.entropy.heat.period", "2s")
        .set(HdfsClientConfigKeys.DFS_CLIENT_SOCKET_TIMEOUT_KEY, SOCKET_TIMEOUT_MILLIS)
        // A twelfth, as by default. A decode's target hangs up after the socket's timeout, so the
        // decoder must pass over a hung source and wait for a slow one well within it.
        .set(
            DFSConfigKeys.DFS_DN_EC_RECONSTRUCTION_STRIPED_READ_TIMEOUT_MILLIS_KEY,
            SOCKET_TIMEOUT_MILLIS / 12)
        .set(HdfsClientConfigKeys.Write.EXCLUDE_NODES_CACHE_EXPIRY_INTERVAL_KEY, 5_000)
        .set("dfs.client.retry.window.base", 200)
        .set(CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_RETRY_INTERVAL_KEY, 100)
        .set(DFSConfigKeys.DFS_DN_EC_RECONSTRUCTION_VALIDATION_KEY, true)
        // At its default pace, the blocks that are left to Hadoop would take most of a run.
        .set(DFSConfigKeys.DFS_NAMENODE_REPLICATION_WORK_MULTIPLIER_PER_ITERATION, 10)
        .start();
  }
}
