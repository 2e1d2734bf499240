package io.hdfsentropy.monitor;

import static java.util.Comparator.comparingInt;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.hdfsentropy.cluster.Descriptors;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.settings.HadoopSettings;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** Works out how much each node may be given to do at once, which its CAR is measured against. */
final class NodeLimits {
  private final long blockBytes;
  private final Duration heartbeat;

  NodeLimits(Configuration conf) {
    this.blockBytes = HadoopSettings.blockBytes(conf);
    this.heartbeat = HadoopSettings.heartbeat(conf);
  }

  /** A node with several types of storage is judged by its fastest. */
  Function<DatanodeDescriptor, TaskLimits> of(List<DatanodeDescriptor> live, DiskTable table) {
    ListMultimap<StorageType, DatanodeDescriptor> byType = ArrayListMultimap.create();
    live.forEach(node -> node.getStorageTypes().forEach(type -> byType.put(type, node)));
    Map<DatanodeDescriptor, TaskLimits> limits = new HashMap<>();
    for (StorageType type : byType.keySet()) {
      List<DatanodeDescriptor> group = byType.get(type);
      List<DiskSpec> specs =
          table
              .describe(
                  Lists.transform(group, Descriptors::addressOf),
                  type.name(),
                  LocalDate.now(ZoneOffset.UTC))
              .orElse(ImmutableList.of());
      for (int i = 0; i < specs.size(); i++) {
        limits.merge(
            group.get(i),
            TaskLimits.of(specs.get(i), blockBytes, heartbeat),
            BinaryOperator.maxBy(comparingInt(TaskLimits::maxTasks)));
      }
    }
    return node -> limits.getOrDefault(node, TaskLimits.UNDESCRIBED);
  }
}
