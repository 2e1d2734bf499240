package io.hdfsentropy.monitor;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.cluster.Descriptors;
import io.hdfsentropy.cluster.DisksWatcher;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.page.EntropyHistory;
import io.hdfsentropy.core.plan.GroupForecast;
import io.hdfsentropy.core.plan.NodeSpace;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.settings.Settings;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at the cluster's balance in the background, so that whoever asks gets the last look at
 * once.
 */
final class BalanceWatcher {
  private static final Logger LOG = LoggerFactory.getLogger(BalanceWatcher.class);

  /** One look. */
  static final class Look {
    final Instant time = Instant.now();
    final ImmutableList<GroupForecast> groups;
    final Map<NodeSpace, Double> concurrentAccessRates;
    final ImmutableListMultimap<String, EntropyHistory.Point> history;

    Look(
        ImmutableList<GroupForecast> groups,
        Map<NodeSpace, Double> concurrentAccessRates,
        EntropyHistory history) {
      this.groups = groups;
      this.concurrentAccessRates = concurrentAccessRates;
      this.history = history.snapshot();
    }
  }

  private final DatanodeManager nodes;
  private final DisksWatcher disks;
  private final BiFunction<DatanodeDescriptor, TaskLimits, Workload> workloads;
  private final double maxFullness;
  private final NodeLimits limits;
  private final EntropyHistory history = new EntropyHistory();
  private volatile Look look = new Look(ImmutableList.of(), ImmutableMap.of(), history);

  BalanceWatcher(
      FSNamesystem namesystem,
      Configuration conf,
      DisksWatcher disks,
      BiFunction<DatanodeDescriptor, TaskLimits, Workload> workloads) {
    this.nodes = namesystem.getBlockManager().getDatanodeManager();
    this.disks = disks;
    this.workloads = workloads;
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
    this.limits = new NodeLimits(conf);
  }

  Look last() {
    return look;
  }

  void update() {
    List<DatanodeDescriptor> live =
        nodes.getDatanodes().stream()
            .filter(DatanodeDescriptor::isAlive)
            .collect(toImmutableList());
    DiskTable table = disks.get();
    Function<DatanodeDescriptor, TaskLimits> limitsOf = limits.of(live, table);
    ListMultimap<String, PlannedNode> byType = MultimapBuilder.treeKeys().arrayListValues().build();
    Map<NodeSpace, Double> rates = new HashMap<>();
    for (StorageGroup group :
        StorageGroup.observe(Descriptors.reportsOf(live), table, maxFullness)) {
      for (GroupMember member : group.members()) {
        byType.put(
            group.type().name(),
            PlannedNode.of(member.space(), member.disks(), PlannedNode.Change.NONE));
        DatanodeDescriptor node = (DatanodeDescriptor) member.node();
        rates.put(
            member.space(), workloads.apply(node, limitsOf.apply(node)).concurrentAccessRate());
      }
    }
    ImmutableList<GroupForecast> groups = GroupForecast.of(byType, maxFullness);
    groups.forEach(
        group ->
            history.record(group.storageType(), Time.monotonicNow(), group.plan().entropyRatio()));
    look = new Look(groups, rates, history);
  }
}
