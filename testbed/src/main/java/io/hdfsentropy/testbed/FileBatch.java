package io.hdfsentropy.testbed;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import java.io.IOException;
import java.io.OutputStream;
import java.math.RoundingMode;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** Describes files to write: {@code cluster.files(90).replication(1).write()}. */
public final class FileBatch {
  private final TestCluster cluster;
  private final int count;
  private int replication = 3;
  private int blocksEach = 1;
  private int writers = 6;
  private String directory = "/data";
  private boolean atDiskSpeed;
  private List<TestNode> favoredNodes = List.of();
  private Optional<DistributedFileSystem> client = Optional.empty();
  private OptionalInt bytesEach = OptionalInt.empty();

  FileBatch(TestCluster cluster, int count) {
    this.cluster = cluster;
    this.count = count;
  }

  public FileBatch replication(int replicas) {
    replication = replicas;
    return this;
  }

  public FileBatch blocksEach(int blocks) {
    blocksEach = blocks;
    return this;
  }

  /** For files that are smaller than a block. */
  public FileBatch bytesEach(int bytes) {
    bytesEach = OptionalInt.of(bytes);
    return this;
  }

  /** By default the writer is outside the cluster. */
  public FileBatch by(DistributedFileSystem writer) {
    client = Optional.of(writer);
    return this;
  }

  public FileBatch under(String path) {
    directory = path;
    return this;
  }

  /** Asks for these nodes, to set up an imbalance. */
  public FileBatch on(List<TestNode> nodes) {
    favoredNodes = nodes;
    return this;
  }

  /** By default the disks are not simulated while files are written, which only costs time. */
  public FileBatch atDiskSpeed(int concurrentWriters) {
    atDiskSpeed = true;
    writers = concurrentWriters;
    return this;
  }

  /**
   * Writes in six parts, each of which the nodes report before the next. Placement only estimates
   * what has not been reported, so the shares are inexact if that is most of a cluster's data.
   */
  public List<TestFile> writeOverSeveralHeartbeats() throws IOException {
    List<TestFile> files = newFiles();
    for (List<TestFile> part : Lists.partition(files, IntMath.divide(count, 6, RoundingMode.UP))) {
      writeAll(part);
      cluster.awaitReports();
    }
    return files;
  }

  public List<TestFile> write() throws IOException {
    List<TestFile> files = newFiles();
    writeAll(files);
    return files;
  }

  private List<TestFile> newFiles() {
    return cluster.newFiles(
        directory, count, bytesEach.orElse(Math.toIntExact(blocksEach * cluster.blockBytes())));
  }

  private void writeAll(List<TestFile> files) throws IOException {
    cluster.setThrottled(atDiskSpeed);
    try {
      Clients.forEach(files, writers, this::write);
    } finally {
      cluster.setThrottled(true);
    }
    cluster.remember(files);
  }

  private void write(TestFile file) throws IOException {
    var builder =
        client
            .orElse(cluster.fs())
            .createFile(file.hadoopPath())
            .recursive()
            .replication((short) replication);
    if (client.isEmpty()) {
      // On one address, Hadoop would take the writer for one on a node.
      builder.ignoreClientLocality();
    }
    if (!favoredNodes.isEmpty()) {
      builder.favoredNodes(
          favoredNodes.stream().map(this::addressOf).toArray(InetSocketAddress[]::new));
    }
    try (OutputStream out = builder.build()) {
      out.write(file.content());
    }
  }

  /** The client sends a favoured node's name, and a resolver may call all of loopback localhost. */
  private InetSocketAddress addressOf(TestNode node) {
    return InetSocketAddress.createUnresolved(node.address(), cluster.dataNode(node).getXferPort());
  }
}
