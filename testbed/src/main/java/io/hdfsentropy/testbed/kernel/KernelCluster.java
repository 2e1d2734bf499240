package io.hdfsentropy.testbed.kernel;

import static com.google.common.base.Preconditions.checkState;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Maps;
import com.google.common.io.Closer;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.hdfsentropy.testbed.BoundSocketFactory;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.net.TableMapping;
import org.apache.hadoop.util.Time;

/**
 * HDFS as separate processes on {@link SlowDisks}, with Hadoop's default heartbeats and no disks
 * file. The page cache, read-ahead, sendfile and the kernel's counters are all real.
 */
public final class KernelCluster implements Closeable {
  public static final int BLOCK_BYTES = 4 << 20;

  private static final int RACKS = 3;

  /** A node's disks, the rate of each, and whether it runs the disk monitor. */
  public record NodeSpec(int disks, double megabytesPerSecond, boolean isMonitored) {}

  public final SickReports reports = new SickReports();
  private final Closer closer = Closer.create();
  private final Configuration settings = new Configuration(false);
  private final List<KernelNode> nodes = new ArrayList<>();
  private final Stopwatch sinceStart = Stopwatch.createUnstarted();
  private final Path folder = Files.createTempDirectory("hdfs-entropy-");
  private final SlowDisks hardware;
  private final DistributedFileSystem fs;

  /** Nodes are dealt out to three racks. The settings given win over the product's. */
  public KernelCluster(List<NodeSpec> specs, boolean withProduct, Map<String, String> overrides)
      throws IOException {
    try {
      closer.register(
          () -> MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE));
      hardware = closer.register(new SlowDisks(specs.stream().mapToInt(NodeSpec::disks).sum()));
      if (withProduct) {
        settings.addResource(Checkout.file("conf/hdfs-entropy-site.xml").toUri().toURL());
      }
      configure();
      overrides.forEach(settings::set);
      StringBuilder racks = new StringBuilder();
      for (NodeSpec spec : specs) {
        KernelNode node =
            new KernelNode(nodes.size(), spec, hardware, disks().size(), settings, folder);
        racks.append(node.address).append(" /rack").append(nodes.size() % RACKS + 1).append('\n');
        nodes.add(node);
      }
      Files.writeString(folder.resolve("racks"), racks);
      setThrottled(true);
      new Daemon(NameNode.class, settings, folder.resolve("namenode"), line -> {}, "-format")
          .awaitSuccess();
      closer.register(
          new Daemon(NameNode.class, settings, folder.resolve("namenode"), reports::read));
      closer.register(() -> nodes.forEach(KernelNode::stop));
      fs = closer.register((DistributedFileSystem) FileSystem.newInstance(conf()));
      startDataNodes();
    } catch (IOException | RuntimeException e) {
      closer.close();
      throw e;
    }
  }

  /** The cluster's settings, as a client has them. */
  public Configuration conf() {
    Configuration conf = new HdfsConfiguration();
    settings.forEach(setting -> conf.set(setting.getKey(), setting.getValue()));
    return conf;
  }

  /** A client outside the cluster. */
  public DistributedFileSystem fs() {
    return fs;
  }

  /** A new client that runs on this node. It is closed with the cluster. */
  public FileSystem clientOn(KernelNode node) throws IOException {
    Configuration conf = conf();
    BoundSocketFactory.bind(conf, node.address);
    conf.set(HdfsClientConfigKeys.DFS_CLIENT_CONTEXT, node.address);
    return closer.register(FileSystem.newInstance(conf));
  }

  public List<KernelNode> nodes() {
    return List.copyOf(nodes);
  }

  public List<KernelNode.SlowDisk> disks() {
    return nodes.stream().flatMap(node -> node.disks.stream()).toList();
  }

  /** Writes files of one block each, with the disks' limits lifted meanwhile. */
  public List<TestFile> write(String directory, int count, int bytes) throws IOException {
    return write(directory, count, bytes, fs.getDefaultReplication());
  }

  public List<TestFile> write(String directory, int count, int bytes, short replication)
      throws IOException {
    List<TestFile> files =
        IntStream.range(0, count)
            .mapToObj(i -> new TestFile(directory + "/file" + i, bytes, i))
            .toList();
    setThrottled(false);
    Clients.forEach(
        files,
        4,
        file -> {
          try (OutputStream out =
              fs.createFile(file.hadoopPath())
                  .recursive()
                  .replication(replication)
                  .blockSize(Math.max(BLOCK_BYTES, bytes))
                  .build()) {
            out.write(file.content());
          }
        });
    emptyCaches();
    setThrottled(true);
    return files;
  }

  public void emptyCaches() throws IOException {
    hardware.emptyCaches();
  }

  /** From now on no block stays in the page cache for long: see {@link CacheTurnover}. */
  public void turnCachesOver() {
    closer.register(new CacheTurnover(hardware));
  }

  public void setThrottled(boolean throttled) throws IOException {
    for (KernelNode.SlowDisk disk : disks()) {
      disk.setThrottled(throttled);
    }
  }

  /**
   * Kills the DataNodes, and returns once they have started again and know nothing of their disks.
   */
  public void restartUnmeasured() throws IOException {
    for (KernelNode node : nodes) {
      node.stop();
      node.forgetMeasurements();
    }
    startDataNodes();
  }

  /** Kills a DataNode, and starts it again. */
  public void restart(KernelNode node) throws IOException {
    node.stop();
    node.start();
  }

  /**
   * The physical limit: how long the disks, all busy and never seeking, need to read these files.
   */
  public Duration timeAtFullRate(List<TestFile> files) {
    double bytes = files.stream().mapToDouble(TestFile::length).sum();
    return Duration.ofNanos((long) (bytes * 1e9 / bytesPerSecond()));
  }

  /** The rate of all disks together. */
  public double bytesPerSecond() {
    return nodes.stream().mapToDouble(KernelNode::bytesPerSecond).sum();
  }

  /** The nodes as {@code hdfs entropy disks show --json} lists them, by host. */
  public Map<String, JsonNode> shownNodes() throws Exception {
    ToolRun show = ToolRun.of(conf(), ToolRun.ENTROPY_CLI, "disks", "show", "--json");
    checkState(show.exitCode() == 0, "disks show failed: %s", show.err());
    return Maps.uniqueIndex(
        new ObjectMapper().readTree(show.out()).path("nodes"), node -> node.path("host").asText());
  }

  public Duration sinceDataNodesStarted() {
    return sinceStart.elapsed();
  }

  /** Runs a main class in a JVM of its own. */
  public ToolProcess spawn(String mainClass, String... args) throws IOException {
    return new ToolProcess(conf(), folder, mainClass, args);
  }

  /** Checks every byte of the files. */
  public void verify(List<TestFile> files) throws IOException {
    setThrottled(false);
    Clients.forEach(
        files,
        4,
        file -> {
          try (InputStream in = fs.open(file.hadoopPath())) {
            checkState(
                Arrays.equals(in.readAllBytes(), file.content()), "%s has changed", file.path());
          }
        });
    setThrottled(true);
  }

  @Override
  public void close() throws IOException {
    // A process does not die while it waits for a disk.
    try (closer) {
      setThrottled(false);
    }
    // Every scenario is thus also a test for false reports.
    requireNoFalseReports();
  }

  public void requireNoFalseReports() {
    List<Path> wronged = reports.falseOnes(disks());
    checkState(wronged.isEmpty(), "Healthy disks were reported as sick: %s", wronged);
  }

  private void configure() throws IOException {
    FileSystem.setDefaultUri(settings, "hdfs://127.0.0.1:" + NetUtils.getFreeSocketPort());
    settings.set(DFSConfigKeys.DFS_NAMENODE_HTTP_ADDRESS_KEY, "127.0.0.1:0");
    settings.set(
        DFSConfigKeys.DFS_NAMENODE_NAME_DIR_KEY, folder.resolve("name").toUri().toString());
    settings.setLong(DFSConfigKeys.DFS_BLOCK_SIZE_KEY, BLOCK_BYTES);
    settings.setLong(DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY, 1024);
    settings.setBoolean(
        DFSConfigKeys.DFS_NAMENODE_DATANODE_REGISTRATION_IP_HOSTNAME_CHECK_KEY, false);
    settings.set(
        CommonConfigurationKeysPublic.NET_TOPOLOGY_NODE_SWITCH_MAPPING_IMPL_KEY,
        TableMapping.class.getName());
    settings.set(
        CommonConfigurationKeysPublic.NET_TOPOLOGY_TABLE_MAPPING_FILE_KEY,
        folder.resolve("racks").toString());
    settings.set("dfs.entropy.datanode.state.dir", folder.resolve("marks").toString());
    settings.set("dfs.entropy.datanode.smart.dir", folder.resolve("smart").toString());
    // The scanner's 1 MB/s is nothing to a real disk, but half of one of these.
    settings.setLong(DFSConfigKeys.DFS_DATANODE_SCAN_PERIOD_HOURS_KEY, -1);
    settings.setInt("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", 20);
    settings.setInt("dfs.client.block.write.locateFollowingBlock.retries", 15);
  }

  private void startDataNodes() throws IOException {
    long startMillis = Time.now();
    sinceStart.reset().start();
    for (KernelNode node : nodes) {
      node.start();
    }
    await("the DataNodes' block reports")
        .atMost(TestCluster.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .ignoreExceptions()
        .until(
            () ->
                Arrays.stream(fs.getDataNodeStats(HdfsConstants.DatanodeReportType.LIVE))
                        .filter(
                            node ->
                                node.getLastBlockReportTime() > startMillis
                                    && node.getCapacity() > 0)
                        .count()
                    == nodes.size());
  }
}
