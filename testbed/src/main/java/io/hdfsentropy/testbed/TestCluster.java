package io.hdfsentropy.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.MoreCollectors;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.io.erasurecode.ECSchema;

/** A real HDFS on loopback whose DataNodes have simulated disks. */
public final class TestCluster implements Closeable {
  /** How long to wait for anything; generous, since only a failing test waits this long. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private final MiniDFSCluster hdfs;
  private final NameNodes.Running nameNodes;
  private final DataNodes dataNodes;
  private final ConfDirectory directory;
  private final List<TestFile> files = new CopyOnWriteArrayList<>();
  private int filesEverMade;

  TestCluster(NameNodes.Running nameNodes, DataNodes dataNodes, ConfDirectory directory) {
    this.nameNodes = nameNodes;
    this.hdfs = nameNodes.hdfs();
    this.dataNodes = dataNodes;
    this.directory = directory;
  }

  public static ClusterBuilder cluster() {
    return new ClusterBuilder();
  }

  public MiniDFSCluster hdfs() {
    return hdfs;
  }

  /** A client outside the cluster. */
  public DistributedFileSystem fs() throws IOException {
    return nameNodes.fs();
  }

  /** A new client that runs on this node. It is closed with the cluster. */
  public DistributedFileSystem clientOn(TestNode node) throws IOException {
    Configuration conf = conf();
    BoundSocketFactory.bind(conf, node.address());
    // Clients of one context share their connections to DataNodes.
    conf.set(HdfsClientConfigKeys.DFS_CLIENT_CONTEXT, node.address());
    return (DistributedFileSystem) FileSystem.newInstance(fs().getUri(), conf);
  }

  /** That of the active NameNode. */
  public FSNamesystem namesystem() {
    return nameNodes.active().getNamesystem();
  }

  public NameNodes.Running nameNodes() {
    return nameNodes;
  }

  /** The same DataNodes as seen from the second nameservice. It is closed with this cluster. */
  public TestCluster secondNameservice() {
    NameNodes.Running second = nameNodes.second();
    return new TestCluster(second, dataNodes.seenFrom(second), directory);
  }

  public Tools tools() {
    return new Tools(this, directory);
  }

  public DataNodes dataNodes() {
    return dataNodes;
  }

  /** A copy of the cluster's settings, as a client has them. */
  public Configuration conf() {
    return nameNodes.clientConf();
  }

  public long blockBytes() {
    return hdfs.getConfiguration(0).getLongBytes(DFSConfigKeys.DFS_BLOCK_SIZE_KEY, 0);
  }

  public DiskJournal journal() {
    return dataNodes.journal;
  }

  public Network network() {
    return dataNodes.network;
  }

  /** Where the NameNode believes the replicas are. */
  public Replicas replicas() {
    return new Replicas(this);
  }

  /** The nodes that have not been killed. */
  public List<TestNode> nodes() {
    return dataNodes.live();
  }

  public TestNode node(String host) {
    return nodes().stream()
        .filter(node -> node.host().equals(host))
        .collect(MoreCollectors.onlyElement());
  }

  public List<TestNode> nodes(String... hosts) {
    return Arrays.stream(hosts).map(this::node).toList();
  }

  public DataNode dataNode(TestNode node) {
    return dataNodes.dataNode(node);
  }

  public DatanodeDescriptor descriptor(TestNode node) {
    return DataNodes.descriptor(namesystem().getBlockManager(), dataNode(node));
  }

  /** The physical limit: how long the live disks, all busy, need to read or write this much. */
  public Duration timeAtFullRate(long bytes) {
    double bytesPerSecond =
        nodes().stream().mapToDouble(node -> node.hardware().bytesPerSecond()).sum();
    return Duration.ofNanos((long) (bytes * 1e9 / bytesPerSecond));
  }

  /** Writes a disks file that tells the truth. */
  public void describeDisks() throws IOException {
    directory.describe(nodes());
  }

  public void writeDisksFile(String text) throws IOException {
    directory.writeDisksFile(text);
  }

  public FileBatch files(int count) {
    return new FileBatch(this, count);
  }

  /** Every file written whole through {@link #files(int)}. */
  public List<TestFile> allFiles() {
    return List.copyOf(files);
  }

  public void setReplication(TestFile file, int replicas) {
    try {
      fs().setReplication(file.hadoopPath(), (short) replicas);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void delete(List<TestFile> doomed) throws IOException {
    files.removeAll(doomed);
    for (TestFile file : doomed) {
      fs().delete(file.hadoopPath(), /* recursive= */ false);
    }
  }

  /** Reads a file at the speed of the disks. */
  public void read(TestFile file) throws IOException {
    file.readWith(fs());
  }

  /** Reads a file, and checks every byte. */
  public void verify(TestFile file) throws IOException {
    try (InputStream in = fs().open(file.hadoopPath())) {
      assertThat(Arrays.mismatch(in.readAllBytes(), file.content()))
          .as("first wrong byte of %s", file.path())
          .isEqualTo(-1);
    }
  }

  /** Opens a file, which heats it, without reading from a DataNode. */
  public void open(TestFile file, int times) throws IOException {
    for (int i = 0; i < times; i++) {
      fs().open(file.hadoopPath()).close();
    }
  }

  /** Short for {@link DataNodes#kill}. */
  public void kill(TestNode... nodes) {
    dataNodes.kill(nodes);
  }

  /** Returns once no node reports a transfer, not even a connection that a client has kept. */
  public void awaitIdle() {
    await("an idle cluster")
        .atMost(PATIENCE)
        .until(() -> nodes().stream().allMatch(node -> descriptor(node).getXceiverCount() == 0));
  }

  public void useErasureCoding(String directory, String policy) throws IOException {
    fs().enableErasureCodingPolicy(policy);
    fs().mkdirs(new Path(directory));
    fs().setErasureCodingPolicy(new Path(directory), policy);
  }

  /** Uses Reed-Solomon with cells of this size, so that a group can be a few kilobytes. */
  public void useErasureCoding(String directory, int dataBlocks, int parityBlocks, int cellBytes)
      throws IOException {
    ErasureCodingPolicy policy =
        new ErasureCodingPolicy(new ECSchema("rs", dataBlocks, parityBlocks), cellBytes);
    fs().addErasureCodingPolicies(new ErasureCodingPolicy[] {policy});
    useErasureCoding(directory, policy.getName());
  }

  /** Returns once the NameNode has every node's current usage. */
  public void awaitReports() throws IOException {
    DataNodes.awaitHeartbeats(hdfs);
  }

  /** Short for {@link Tools#run}. */
  public ToolRun run(String toolClass, String... args) throws Exception {
    return tools().run(toolClass, args);
  }

  /** Waits for Hadoop to delete surplus replicas and to mend placements, then verifies. */
  public void verifyOnceSettled() throws IOException {
    setThrottled(false);
    new ClusterVerifier(this).awaitSettled();
    verify();
  }

  /** The check that every scenario ends with: see {@link ClusterVerifier}. */
  public void verify() throws IOException {
    setThrottled(false);
    try {
      new ClusterVerifier(this).verify();
    } finally {
      setThrottled(true);
    }
  }

  @Override
  public void close() throws IOException {
    try {
      setThrottled(false);
      // The next cluster may have the same address, and must not get this one's cached client.
      FileSystem.closeAll();
      nameNodes.stop();
    } finally {
      directory.close();
    }
  }

  void remember(List<TestFile> written) {
    files.addAll(written);
  }

  synchronized List<TestFile> newFiles(String parent, int count, int length) {
    List<TestFile> added =
        IntStream.range(filesEverMade, filesEverMade + count)
            .mapToObj(i -> new TestFile(parent + "/file" + i, length, i))
            .toList();
    filesEverMade += count;

    return added;
  }

  /** Disks that are not throttled take no time. */
  public void setThrottled(boolean throttled) {
    nodes().forEach(node -> node.disks().setThrottled(throttled));
  }
}
