package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Sets;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;

/** Where some files of one block each once were, so that every trial can start from there. */
final class ReplicaLayout {
  private static final int WRITERS = 4;

  private final DistributedFileSystem fs;
  private final Map<TestFile, Set<DatanodeInfo>> first;

  ReplicaLayout(DistributedFileSystem fs, List<TestFile> files) throws IOException {
    this.fs = fs;
    this.first = holdersOf(fs, files);
  }

  /** For each replica on a node that did not have it at first, its file. */
  List<TestFile> movedReplicas() throws IOException {
    List<TestFile> moved = new ArrayList<>();
    holdersOf(fs, first.keySet())
        .forEach(
            (file, holders) ->
                Sets.difference(holders, requireNonNull(first.get(file)))
                    .forEach(holder -> moved.add(file)));
    return moved;
  }

  /**
   * Writes each file that has moved anew, and returns once the NameNode knows the nodes' usage.
   * Moving the replicas back would fail, since the NameNode lets no move take a rack from a block.
   */
  void restore() throws IOException {
    List<TestFile> moved = movedReplicas().stream().distinct().toList();
    for (TestFile file : moved) {
      fs.delete(file.hadoopPath(), /* recursive= */ false);
    }
    Clients.forEach(moved, WRITERS, this::write);
    awaitHeartbeats();
    await("the orders to delete the old replicas")
        .atMost(TestCluster.PATIENCE)
        .until(() -> fs.getPendingDeletionBlocksCount() == 0);
    // One heartbeat fetches the orders, and the next reports the space.
    awaitHeartbeats();
    awaitHeartbeats();
    checkState(holdersOf(fs, first.keySet()).equals(first), "The layout could not be restored");
  }

  private void write(TestFile file) throws IOException {
    InetSocketAddress[] holders =
        requireNonNull(first.get(file)).stream()
            .map(node -> InetSocketAddress.createUnresolved(node.getIpAddr(), node.getXferPort()))
            .toArray(InetSocketAddress[]::new);
    try (OutputStream out = fs.createFile(file.hadoopPath()).favoredNodes(holders).build()) {
      out.write(file.content());
    }
  }

  private void awaitHeartbeats() {
    long nowMillis = System.currentTimeMillis();
    await("a heartbeat from every node")
        .atMost(TestCluster.PATIENCE)
        .until(
            () ->
                Stream.of(fs.getDataNodeStats(HdfsConstants.DatanodeReportType.LIVE))
                    .allMatch(node -> node.getLastUpdate() > nowMillis));
  }

  private static Map<TestFile, Set<DatanodeInfo>> holdersOf(
      DistributedFileSystem fs, Iterable<TestFile> files) throws IOException {
    Map<TestFile, Set<DatanodeInfo>> holders = new HashMap<>();
    for (TestFile file : files) {
      holders.put(
          file, Set.of(fs.getClient().getLocatedBlocks(file.path(), 0).get(0).getLocations()));
    }
    return holders;
  }
}
