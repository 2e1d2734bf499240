package io.hdfsentropy.monitor;

import io.hdfsentropy.monitor.heat.OpenQueue;
import io.hdfsentropy.monitor.heat.OpenedBlocks;
import java.net.InetAddress;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.jspecify.annotations.Nullable;

/**
 * Passes the paths that clients open to the {@link EntropyMonitor}. It runs on RPC handlers, so it
 * never locks or waits: when the monitor falls behind, opens go uncounted. Name it in {@code
 * dfs.namenode.audit.loggers} after {@code default}, or the stock audit log is switched off.
 */
public final class HeatAuditLogger implements AuditLogger {
  final OpenQueue opens = new OpenQueue();

  /** Null unless reads are steered. */
  volatile @Nullable OpenedBlocks openedBlocks;

  @Override
  public void initialize(Configuration conf) {}

  @Override
  public void logAuditEvent(
      boolean succeeded,
      String user,
      InetAddress address,
      String command,
      @Nullable String path,
      @Nullable String destination,
      @Nullable FileStatus status) {
    if (succeeded && path != null && "open".equals(command)) {
      opens.add(path);
      OpenedBlocks sizes = openedBlocks;
      if (sizes != null) {
        sizes.announce(path);
      }
    }
  }
}
