package io.hdfsentropy.testbed;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static org.awaitility.Awaitility.await;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.util.Time;

/**
 * Files that stay open after a flush, as write-ahead logs do. Each counts as two transfers in the
 * heartbeats of three DataNodes, and costs no disk time.
 */
public final class IdleStreams implements Closeable {
  private final Closer closer = Closer.create();
  private final List<FSDataOutputStream> streams = new ArrayList<>();

  private IdleStreams() {}

  /** Returns once the NameNode has had another heartbeat from every node. */
  public static IdleStreams open(TestCluster cluster, DistributedFileSystem client, int count)
      throws IOException {
    IdleStreams idle = new IdleStreams();
    Path directory = new Path("/logs/" + UUID.randomUUID());
    idle.closer.register(() -> client.delete(directory, /* recursive= */ true));
    for (int i = 0; i < count; i++) {
      // A DataNode reserves a whole block of the real disk for each stream.
      idle.streams.add(
          idle.closer.register(
              client
                  .createFile(new Path(directory, "log" + i))
                  .recursive()
                  .blockSize(MIB)
                  .build()));
    }
    idle.appendAByte();
    // Heartbeats on demand would line the nodes' heartbeats up, which no real cluster has.
    long openedAtMillis = Time.monotonicNow();
    await("heartbeats")
        .atMost(TestCluster.PATIENCE)
        .until(
            () ->
                cluster.nodes().stream()
                    .allMatch(
                        node ->
                            cluster.descriptor(node).getLastUpdateMonotonic() > openedAtMillis));
    return idle;
  }

  public void appendAByte() throws IOException {
    for (FSDataOutputStream stream : streams) {
      stream.write(0);
      stream.hflush();
    }
  }

  /** Also deletes the files. */
  @Override
  public void close() throws IOException {
    closer.close();
  }
}
