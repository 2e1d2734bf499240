package io.hdfsentropy.it.install;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.Closer;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.BindException;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;

/** Stock HDFS whose daemons are processes on loopback, each with a {@link Host} of its own. */
final class ProcessCluster implements AutoCloseable {
  static final int BLOCK_BYTES = 256 * 1024;
  static final int REPLICATION = 2;

  private static final String LOOPBACK = "127.0.0.1";

  private final Path folder;
  private final Closer closer = Closer.create();
  private final Map<Host, String> dataNodeAddresses = new HashMap<>();

  // Below the ports that the kernel gives to clients, one of which could take a restarting
  // daemon's.
  private int nextPort = ThreadLocalRandom.current().nextInt(20_000, 30_000);

  private final URI fileSystem = URI.create("hdfs://" + freeAddress());
  private final String webAddress = freeAddress();
  private final Host master;
  private final DistributedFileSystem observer;

  /** Starts nothing yet. The settings are added to the {@code hdfs-site.xml} of all hosts. */
  ProcessCluster(Path folder, Map<String, String> settings) throws IOException {
    this.folder = folder;
    master = newHost("master", freeAddress());
    Map<String, Object> hdfsSite = new HashMap<>(scaledDownSettings());
    hdfsSite.putAll(settings);
    master.writeSettings("hdfs-site.xml", hdfsSite);

    Configuration client = new Configuration();
    client.setInt("ipc.client.connect.max.retries", 0);
    observer = closer.register((DistributedFileSystem) FileSystem.newInstance(fileSystem, client));
  }

  /** The NameNode's host. */
  Host master() {
    return master;
  }

  /** A host for a DataNode, with the {@code hdfs-site.xml} that the master has now. */
  Host addWorker(String name) throws IOException {
    String address = freeAddress();
    Host worker = newHost(name, address);
    Files.copy(master.conf("hdfs-site.xml"), worker.conf("hdfs-site.xml"));
    dataNodeAddresses.put(worker, address);
    return worker;
  }

  String addressOf(Host worker) {
    return dataNodeAddresses.get(worker);
  }

  URI webPage(String path) {
    return URI.create("http://" + webAddress + path);
  }

  /** Awaits the end of safe mode, every started DataNode, and exactly each block's replicas. */
  void awaitWhole() throws IOException {
    List<String> started = new ArrayList<>();
    for (Host worker : dataNodeAddresses.keySet()) {
      if (!worker.daemons().isEmpty()) {
        started.add(addressOf(worker));
      }
    }
    await()
        .atMost(PATIENCE)
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(
            () -> {
              assertThat(observer.isInSafeMode()).as("safe mode").isFalse();
              assertThat(observer.getDataNodeStats(DatanodeReportType.LIVE))
                  .filteredOn(node -> node.getCapacity() > 0)
                  .extracting(node -> node.getXferAddr())
                  .containsExactlyInAnyOrderElementsOf(started);
              for (BlockLocation block : blocks()) {
                assertThat(block.getNames()).hasSize(REPLICATION);
              }
            });
  }

  int replicasOn(Host worker) throws IOException {
    Multiset<String> holders = HashMultiset.create();
    for (BlockLocation block : blocks()) {
      holders.addAll(List.of(block.getNames()));
    }
    return holders.count(addressOf(worker));
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }

  /** The blocks of the files at the root, which leaves out the balancer's lock. */
  private List<BlockLocation> blocks() throws IOException {
    List<BlockLocation> blocks = new ArrayList<>();
    for (FileStatus file : observer.listStatus(new org.apache.hadoop.fs.Path("/"))) {
      if (file.isFile()) {
        blocks.addAll(List.of(observer.getFileBlockLocations(file, 0, file.getLen())));
      }
    }
    return blocks;
  }

  private Host newHost(String name, String dataNodeAddress) throws IOException {
    Host host = closer.register(new Host(folder.resolve(name)));
    host.writeSettings(
        "core-site.xml",
        Map.of(
            "fs.defaultFS", fileSystem,
            "hadoop.tmp.dir", folder.resolve(name).resolve("data"),
            "own.datanode.address", dataNodeAddress));
    return host;
  }

  private Map<String, Object> scaledDownSettings() {
    return Map.ofEntries(
        entry("dfs.namenode.http-address", webAddress),
        // From each host's core-site.xml, where the key itself would lose to hdfs-default.xml.
        entry("dfs.datanode.address", "${own.datanode.address}"),
        entry("dfs.datanode.http.address", LOOPBACK + ":0"),
        entry("dfs.datanode.ipc.address", LOOPBACK + ":0"),
        entry("dfs.datanode.hostname", LOOPBACK),
        entry("dfs.replication", REPLICATION),
        entry("dfs.blocksize", BLOCK_BYTES),
        entry("dfs.namenode.fs-limits.min-block-size", 0),
        entry("dfs.balancer.getBlocks.min-block-size", 1024),
        entry("dfs.heartbeat.interval", "1s"),
        entry("dfs.namenode.redundancy.interval.seconds", "1s"),
        entry("dfs.namenode.safemode.extension", 0),
        // Or a restarted NameNode would rebuild the replicas that are yet to be reported.
        entry("dfs.namenode.safemode.replication.min", REPLICATION));
  }

  private String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(nextPort++, 1, InetAddresses.forString(LOOPBACK))) {
      return LOOPBACK + ":" + socket.getLocalPort();
    } catch (BindException taken) {
      return freeAddress();
    }
  }
}
