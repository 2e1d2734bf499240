package io.hdfsentropy.monitor.admin;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.health.AvoidedDisk;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.Measurements;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.atomic.LongAdder;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeStorageInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyDiskBlocks;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the list of sick and drained disks in the background, and logs each change. */
public final class AvoidedDiskWatcher {
  private static final Logger LOG = LoggerFactory.getLogger(AvoidedDiskWatcher.class);

  /** A fault that strikes thousands of disks at once must not flood the log. */
  private static final int MAX_LINES_PER_UPDATE = 20;

  private final DatanodeManager nodes;
  private final Measurements measurements;
  private final LongAdder changes = new LongAdder();
  private Map<String, AvoidedDisk> byStorageId = ImmutableMap.of();
  private volatile ImmutableList<AvoidedDisk> latest = ImmutableList.of();

  AvoidedDiskWatcher(DatanodeManager nodes, Measurements measurements) {
    this.nodes = nodes;
    this.measurements = measurements;
  }

  /** The most urgent come first. */
  public ImmutableList<AvoidedDisk> last() {
    return latest;
  }

  long changes() {
    return changes.sum();
  }

  public void update() {
    Map<String, AvoidedDisk> now = new HashMap<>();
    measurements
        .published()
        .forEach(
            (uuid, measured) -> {
              for (MeasuredDisk disk : measured.avoidedDisks) {
                DatanodeDescriptor node = nodes.getDatanode(uuid);
                if (node != null) {
                  DatanodeStorageInfo storage = node.getStorageInfo(disk.id());
                  now.put(
                      disk.id(),
                      AvoidedDisk.of(
                          node.getHostName(),
                          disk,
                          storage == null
                              ? OptionalInt.empty()
                              : new EntropyDiskBlocks(storage).count()));
                }
              }
            });
    logChanges(now);
    byStorageId = now;
    latest = ImmutableList.sortedCopyOf(AvoidedDisk.MOST_URGENT_FIRST, now.values());
  }

  private void logChanges(Map<String, AvoidedDisk> now) {
    int lines = 0;
    for (String id : Sets.union(now.keySet(), byStorageId.keySet())) {
      AvoidedDisk before = byStorageId.get(id);
      AvoidedDisk after = now.get(id);
      if (before != null
          && after != null
          && before.health().words().equals(after.health().words())) {
        continue;
      }
      changes.increment();
      if (++lines > MAX_LINES_PER_UPDATE) {
        continue;
      }
      if (after != null) {
        LOG.warn(
            "The disk {} on {} is {}",
            quote(after.directory()),
            quote(after.host()),
            after.health().explained());
      } else if (before != null) {
        LOG.info(
            "The disk {} on {} is no longer reported as {}",
            quote(before.directory()),
            quote(before.host()),
            before.health().words());
      }
    }
  }
}
