package io.hdfsentropy.monitor;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.net.InetAddress;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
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
  /** About 16 MB of heap at most. */
  private static final long MAX_WAITING_CHARACTERS = 8_000_000;

  /** The heap that an entry costs besides its text, in characters. */
  private static final int ENTRY_OVERHEAD = 40;

  private final Queue<String> opened = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingCharacters = new AtomicLong();
  private final LongAdder dropped = new LongAdder();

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
    if (!succeeded || path == null || !"open".equals(command)) {
      return;
    }
    if (waitingCharacters.get() >= MAX_WAITING_CHARACTERS) {
      dropped.increment();
      return;
    }
    waitingCharacters.addAndGet(cost(path));
    opened.add(path);
  }

  /** Removes up to this many opens, and counts them by path. */
  Multiset<String> drain(int maxOpens) {
    Multiset<String> paths = HashMultiset.create();
    for (String path; paths.size() < maxOpens && (path = opened.poll()) != null; ) {
      waitingCharacters.addAndGet(-cost(path));
      paths.add(path);
    }
    return paths;
  }

  long droppedCount() {
    return dropped.sum();
  }

  private static int cost(String path) {
    return path.length() + ENTRY_OVERHEAD;
  }
}
