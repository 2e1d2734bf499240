package io.hdfsentropy.testbed;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.ha.ZKFailoverController;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.qjournal.MiniJournalCluster;
import org.apache.hadoop.hdfs.tools.DFSZKFailoverController;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** What an HA cluster has in production: three JournalNodes, ZooKeeper and failover controllers. */
final class QuorumServices implements Closeable {
  private static final int ZOOKEEPER_TICK_MILLIS = 2_000;

  private final Closer closer = Closer.create();
  private final FreePorts ports = new FreePorts();

  /** Starts the JournalNodes and ZooKeeper, and names them in the NameNodes' settings. */
  MiniDFSCluster.Builder start(
      MiniDFSCluster.Builder hdfs,
      Configuration conf,
      Path folder,
      String nameservice,
      int nameNodes)
      throws IOException {
    // The JournalNodes go by this too.
    conf.setBoolean(DFSConfigKeys.DFS_HA_TAILEDITS_INPROGRESS_KEY, true);
    conf.set(DFSConfigKeys.DFS_HA_TAILEDITS_PERIOD_KEY, "50ms");
    conf.setBoolean(DFSConfigKeys.DFS_NAMENODE_STATE_CONTEXT_ENABLED_KEY, true);
    conf.set(
        DFSConfigKeys.DFS_NAMENODE_SHARED_EDITS_DIR_KEY,
        startJournalNodes(conf, folder.resolve("journals"))
            .getQuorumJournalURI(nameservice)
            .toString());
    conf.set(ZKFailoverController.ZK_QUORUM_KEY, startZooKeeper(folder.resolve("zookeeper")));
    conf.setBoolean(DFSConfigKeys.DFS_HA_AUTO_FAILOVER_ENABLED_KEY, true);
    // The journal lets only one NameNode write, so nothing else needs fencing.
    conf.set(DFSConfigKeys.DFS_HA_FENCE_METHODS_KEY, "shell(true)");
    // A controller would wait 20 seconds for the thread dump of a NameNode that is stopping.
    conf.setInt(DFSConfigKeys.DFS_HA_ZKFC_NN_HTTP_TIMEOUT_KEY, 0);
    MiniDFSNNTopology.NSConf nameNodesConf = new MiniDFSNNTopology.NSConf(nameservice);
    for (int i = 1; i <= nameNodes; i++) {
      nameNodesConf.addNN(
          new MiniDFSNNTopology.NNConf("nn" + i)
              .setIpcPort(ports.next())
              .setHttpPort(ports.next()));
      conf.setInt(
          DFSUtil.addKeySuffixes(DFSConfigKeys.DFS_HA_ZKFC_PORT_KEY, nameservice, "nn" + i),
          ports.next());
    }
    return hdfs.nnTopology(new MiniDFSNNTopology().addNameservice(nameNodesConf))
        .manageNameDfsSharedDirs(false);
  }

  /** Starts a failover controller for each of these NameNodes, the first of which formats. */
  void startControllers(List<Configuration> nameNodes) throws IOException {
    try {
      checkState(
          DFSZKFailoverController.create(nameNodes.get(0)).run(new String[] {"-formatZK"}) == 0,
          "ZooKeeper could not be formatted");
    } catch (Exception e) {
      throw new IOException(e);
    }
    for (Configuration conf : nameNodes) {
      DFSZKFailoverController controller = DFSZKFailoverController.create(conf);
      Thread thread = new Thread(new FutureTask<>(() -> controller.run(new String[0])), "zkfc");
      thread.start();
      closer.register(
          () -> {
            thread.interrupt();
            Uninterruptibles.joinUninterruptibly(thread);
          });
    }
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }

  private MiniJournalCluster startJournalNodes(Configuration conf, Path folder) throws IOException {
    MiniJournalCluster journals =
        new MiniJournalCluster.Builder(new Configuration(conf)).baseDir(folder.toString()).build();
    closer.register(journals::shutdown);
    journals.waitActive();
    return journals;
  }

  /** Returns its address. */
  private String startZooKeeper(Path folder) throws IOException {
    ServerCnxnFactory server =
        ServerCnxnFactory.createFactory(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    closer.register(server::shutdown);
    try {
      server.startup(new ZooKeeperServer(folder.toFile(), folder.toFile(), ZOOKEEPER_TICK_MILLIS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    return "127.0.0.1:" + server.getLocalPort();
  }
}
