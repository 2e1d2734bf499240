package io.hdfsentropy.testbed;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** Runs commands against a cluster, in this JVM or in one of their own. */
public final class Tools {
  private final TestCluster cluster;
  private final ConfDirectory directory;

  Tools(TestCluster cluster, ConfDirectory directory) {
    this.cluster = cluster;
    this.directory = directory;
  }

  /** Runs a Hadoop {@code Tool} in this JVM, with the cluster's settings. */
  public ToolRun run(String toolClass, String... args) throws Exception {
    cluster.awaitReports();
    ToolRun run = ToolRun.of(cluster.conf(), toolClass, args);
    // A move is answered before the NameNode has heard of it.
    cluster.awaitReports();
    cluster.namesystem().getBlockManager().flushBlockOps();
    return run;
  }

  /** Runs {@code hdfs entropy} with a node's own settings, as on its host. */
  public ToolRun runOn(TestNode node, String... args) throws Exception {
    Configuration conf = cluster.conf();
    conf.set(
        DFSConfigKeys.DFS_DATANODE_DATA_DIR_KEY,
        cluster.dataNode(node).getConf().get(DFSConfigKeys.DFS_DATANODE_DATA_DIR_KEY));
    return ToolRun.of(conf, ToolRun.ENTROPY_CLI, args);
  }

  /** Runs a {@code Tool} on another thread, and returns once it has written a replica. */
  public Future<ToolRun> startRunning(String toolClass, String... args) {
    cluster.journal().clear();
    FutureTask<ToolRun> run = new FutureTask<>(() -> run(toolClass, args));
    new Thread(run, "tool").start();
    awaitFirstWrite(run::isDone);
    return run;
  }

  /** Runs a main class in a JVM of its own, and returns once it has written a replica or ended. */
  public ToolProcess launch(String mainClass, String... args) throws IOException {
    cluster.awaitReports();
    cluster.journal().clear();
    ToolProcess process = spawn(mainClass, args);
    awaitFirstWrite(process::hasEnded);
    return process;
  }

  /** Runs a main class in a JVM of its own. */
  public ToolProcess spawn(String mainClass, String... args) throws IOException {
    return new ToolProcess(cluster.conf(), directory.path(), mainClass, args);
  }

  private void awaitFirstWrite(BooleanSupplier hasEnded) {
    await("a replica written by the tool")
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(
            () ->
                hasEnded.getAsBoolean()
                    || !cluster.journal().events(DiskJournal.Action.FINISHED_WRITING).isEmpty());
  }
}
