package io.hdfsentropy.balancer.namenode;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableSet;
import com.google.common.io.ByteStreams;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.support.runtime.StopSignal;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Collections;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.protocol.RecoveryInProgressException;
import org.apache.hadoop.hdfs.server.balancer.NameNodeConnector;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.ipc.RemoteException;

/** The stock balancer's lock on one nameservice, and the connection that comes with it. */
public final class BalancerLock implements Closeable {
  private static final Path FILE = new Path("/system/balancer.id");
  private static final String OWNER = "Balancer";
  private static final int MAX_HOST_NAME_BYTES = 255;

  /** A write counts as two transfers on a DataNode: its receiver and its responder. */
  private static final int TRANSFERS_OF_A_WRITE = 2;

  public final Nameservice nameservice;
  public final NameNodeConnector connector;

  /** Whether the reports may still lack the last moves of the balancer before this one. */
  public final boolean wasJustReleased;

  private BalancerLock(
      Nameservice nameservice, NameNodeConnector connector, boolean wasJustReleased) {
    this.nameservice = nameservice;
    this.connector = connector;
    this.wasJustReleased = wasJustReleased;
  }

  public static BalancerLock acquire(
      Nameservice nameservice, BalancerOptions options, StopSignal stop)
      throws IOException, InterruptedException {
    // Releasing deletes the file, which touches its folder. Both times are by the NameNode's clock.
    long releasedAtMillis = folderTime(nameservice);
    NameNodeConnector connector = connect(nameservice, options, stop);
    try {
      return new BalancerLock(
          nameservice,
          connector,
          folderTime(nameservice) - releasedAtMillis < options.limits.patience.toMillis());
    } catch (IOException | RuntimeException e) {
      release(connector);
      throw e;
    }
  }

  /** Counts the transfers in a node's last heartbeat that are due to the open lock file. */
  public ToIntFunction<DatanodeInfo> transfers() throws IOException {
    long sinceMillis = nameservice.fs.getFileStatus(FILE).getModificationTime();
    LocatedBlock last =
        nameservice.fs.getClient().getLocatedBlocks(FILE.toString(), 0).getLastLocatedBlock();
    Set<DatanodeInfo> pipeline =
        last == null ? ImmutableSet.of() : ImmutableSet.copyOf(last.getLocations());
    return node ->
        pipeline.contains(node) && node.getLastUpdate() >= sinceMillis ? TRANSFERS_OF_A_WRITE : 0;
  }

  @Override
  public void close() {
    release(connector);
  }

  private static void release(NameNodeConnector connector) {
    connector.close();
    // Otherwise this JVM's exit would delete the lock of whichever balancer runs by then.
    connector.getDistributedFileSystem().cancelDeleteOnExit(FILE);
    IOUtils.closeStream(connector.getDistributedFileSystem());
  }

  private static NameNodeConnector connect(
      Nameservice nameservice, BalancerOptions options, StopSignal stop)
      throws IOException, InterruptedException {
    // The client is a new one, since one that failed to release the lock could never get it again.
    Configuration conf = new Configuration(options.conf);
    conf.setBoolean("fs.hdfs.impl.disable.cache", true);
    Stopwatch waited = Stopwatch.createStarted();
    while (true) {
      try {
        return NameNodeConnector.newNameNodeConnectors(
                Collections.singleton(nameservice.uri),
                DFSUtilClient.getNameServiceIds(options.conf),
                OWNER,
                FILE,
                conf,
                NameNodeConnector.DEFAULT_MAX_IDLE_ITERATIONS)
            .get(0);
      } catch (IOException e) {
        // Only its message tells this failure from any other.
        if (String.valueOf(e.getMessage()).startsWith("Another " + OWNER)) {
          throw new IOException(describeHolder(nameservice), e);
        }
        // After a balancer was killed, the NameNode needs a moment to close its lock file.
        boolean beingFreed =
            e instanceof RemoteException
                && ((RemoteException) e).unwrapRemoteException()
                    instanceof RecoveryInProgressException;
        if (!beingFreed
            || waited.elapsed().compareTo(options.limits.patience) > 0
            || !stop.sleep(options.limits.heartbeat)) {
          throw e;
        }
      }
    }
  }

  private static String describeHolder(Nameservice nameservice) {
    String holder;
    try (InputStream in = nameservice.fs.open(FILE)) {
      String host =
          new String(ByteStreams.toByteArray(ByteStreams.limit(in, MAX_HOST_NAME_BYTES)), UTF_8);
      holder =
          quote(host)
              + " has held "
              + FILE
              + " since "
              + Instant.ofEpochMilli(nameservice.fs.getFileStatus(FILE).getModificationTime());
    } catch (IOException e) {
      holder = "it holds " + FILE;
    }
    return "Another Balancer is running on "
        + nameservice.uri
        + ": "
        + holder
        + ". If it was killed, the lock expires within "
        + MILLISECONDS.toSeconds(HdfsConstants.LEASE_SOFTLIMIT_PERIOD)
        + " seconds of that.";
  }

  private static long folderTime(Nameservice nameservice) throws IOException {
    try {
      return nameservice.fs.getFileStatus(FILE.getParent()).getModificationTime();
    } catch (FileNotFoundException e) {
      return 0;
    }
  }
}
