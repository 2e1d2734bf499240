package io.hdfsentropy.it.install;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.io.Closer;
import io.hdfsentropy.testbed.FreePorts;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.DatanodeReportType;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;

/** Stock HDFS whose daemons are processes on loopback, each with a {@link Host} of its own. */
final class ProcessCluster implements AutoCloseable {
  static final int BLOCK_BYTES = 256 * 1024;
  static final int REPLICATION = 2;

  static final List<String> NAMENODES = List.of("master", "second");

  private static final String NAMESERVICE = "cluster";
  private static final String LOOPBACK = "127.0.0.1";

  private final Path folder;
  private final Closer closer = Closer.create();
  private final Map<Host, String> dataNodeAddresses = new HashMap<>();

  private final FreePorts ports = new FreePorts();
  private final List<Host> masters = new ArrayList<>();
  private final URI fileSystem;
  private final String webAddress = freeAddress();

  private final DistributedFileSystem observer;

  /** Starts nothing yet. The settings are added to the {@code hdfs-site.xml} of all hosts. */
  ProcessCluster(Path folder, Map<String, String> settings, boolean isHighlyAvailable)
      throws IOException {
    this.folder = folder;
    fileSystem = URI.create("hdfs://" + (isHighlyAvailable ? NAMESERVICE : freeAddress()));
    Map<String, Object> hdfsSite = new HashMap<>(scaledDownSettings());
    hdfsSite.putAll(settings);
    if (isHighlyAvailable) {
      hdfsSite.putAll(haSettings());
    }
    for (String name : isHighlyAvailable ? NAMENODES : NAMENODES.subList(0, 1)) {
      Host master = newHost(name, freeAddress());
      master.writeSettings("hdfs-site.xml", hdfsSite);
      masters.add(master);
    }
    Configuration client = new Configuration();
    hdfsSite.forEach((key, value) -> client.set(key, value.toString()));
    client.setInt("ipc.client.connect.max.retries", 0);
    observer = closer.register((DistributedFileSystem) FileSystem.newInstance(fileSystem, client));
  }

  /** The first NameNode's host. */
  Host master() {
    return masters.get(0);
  }

  /** The NameNodes' hosts, in the order of {@link #NAMENODES}. */
  List<Host> masters() {
    return List.copyOf(masters);
  }

  /** A client outside the cluster. */
  DistributedFileSystem fs() {
    return observer;
  }

  /** A host for a DataNode, with the {@code hdfs-site.xml} that the master has now. */
  Host addWorker(String name) throws IOException {
    String address = freeAddress();
    Host worker = newHost(name, address);
    Files.copy(master().conf("hdfs-site.xml"), worker.conf("hdfs-site.xml"));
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
            "fs.defaultFS",
            fileSystem,
            "hadoop.tmp.dir",
            folder.resolve(name).resolve("data"),
            "own.name",
            name,
            "own.datanode.address",
            dataNodeAddress));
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

  private Map<String, Object> haSettings() throws IOException {
    Map<String, Object> settings = new HashMap<>();
    settings.put("dfs.nameservices", NAMESERVICE);
    settings.put("dfs.ha.namenodes." + NAMESERVICE, String.join(",", NAMENODES));
    settings.put("dfs.ha.namenode.id", "${own.name}");
    for (String id : NAMENODES) {
      settings.put("dfs.namenode.rpc-address." + NAMESERVICE + "." + id, freeAddress());
      settings.put(
          "dfs.namenode.http-address." + NAMESERVICE + "." + id,
          id.equals(NAMENODES.get(0)) ? webAddress : freeAddress());
    }
    settings.put(
        "dfs.namenode.shared.edits.dir", Files.createDirectories(folder.resolve("edits")).toUri());
    settings.put("dfs.ha.tail-edits.period", "1s");
    settings.put(
        "dfs.client.failover.proxy.provider." + NAMESERVICE,
        ConfiguredFailoverProxyProvider.class.getName());
    return settings;
  }

  private String freeAddress() throws IOException {
    return LOOPBACK + ":" + ports.next();
  }
}
