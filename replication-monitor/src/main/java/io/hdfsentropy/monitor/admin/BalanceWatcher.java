package io.hdfsentropy.monitor.admin;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateSource;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.support.cluster.NodeReports;
import io.hdfsentropy.support.page.EntropyHistory;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out the cluster's balance in the background, so that whoever asks gets it at once. */
public final class BalanceWatcher {
  private static final Logger LOG = LoggerFactory.getLogger(BalanceWatcher.class);

  /** The balance at one moment. */
  public static final class Snapshot {
    public final Instant time = Instant.now();
    public final ImmutableList<GroupForecast> groups;
    public final Map<String, Double> concurrentAccessRates;
    public final ImmutableListMultimap<String, EntropyHistory.Point> history;

    Snapshot(
        ImmutableList<GroupForecast> groups,
        Map<String, Double> concurrentAccessRates,
        EntropyHistory history) {
      this.groups = groups;
      this.concurrentAccessRates = concurrentAccessRates;
      this.history = history.snapshot();
    }
  }

  private final FSNamesystem namesystem;
  private final DatanodeManager nodes;
  private final RateSource rates;
  private final BiFunction<DatanodeDescriptor, TaskLimits, Workload> workloads;
  private final double maxFullness;
  private final long blockBytes;
  private final int replication;
  private final Duration heartbeat;
  private final EntropyHistory history = new EntropyHistory();

  private volatile Snapshot snapshot = new Snapshot(ImmutableList.of(), ImmutableMap.of(), history);

  BalanceWatcher(
      FSNamesystem namesystem,
      Configuration conf,
      RateSource rates,
      BiFunction<DatanodeDescriptor, TaskLimits, Workload> workloads) {
    this.namesystem = namesystem;
    this.nodes = namesystem.getBlockManager().getDatanodeManager();
    this.rates = rates;
    this.workloads = workloads;
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
    this.blockBytes = HadoopSettings.blockBytes(conf);
    this.replication = HadoopSettings.replication(conf);
    this.heartbeat = HadoopSettings.heartbeat(conf);
  }

  public Snapshot last() {
    return snapshot;
  }

  /** The rates have settled once every node that measures its disks has reported them. */
  public void update(BooleanSupplier haveRatesSettled) {
    List<DatanodeDescriptor> inService =
        nodes.getDatanodes().stream()
            .filter(node -> node.isAlive() && node.isInService())
            .collect(toImmutableList());
    ListMultimap<String, NodeStorage> storages =
        NodeReports.storagesOf(inService, rates.current(), maxFullness);
    Map<String, TaskLimits> limits = TaskLimits.byNode(storages.values(), blockBytes, heartbeat);
    Map<String, Double> accessRates = new HashMap<>();
    for (DatanodeDescriptor node : inService) {
      TaskLimits own = limits.getOrDefault(node.getDatanodeUuid(), TaskLimits.UNDESCRIBED);
      accessRates.put(node.getDatanodeUuid(), workloads.apply(node, own).concurrentAccessRate());
    }
    ImmutableList<GroupForecast> groups = GroupForecast.of(storages, replication);
    for (GroupForecast group : groups) {
      if (history.hasBegun(group.storageType()) || isWholePicture(group, haveRatesSettled)) {
        history.record(group.storageType(), Time.monotonicNow(), group.plan().entropyRatio());
      }
    }
    snapshot = new Snapshot(groups, accessRates, history);
  }

  /** Nodes that have not yet told their blocks or their rates look perfectly balanced. */
  private boolean isWholePicture(GroupForecast group, BooleanSupplier haveRatesSettled) {
    long assumed = group.nodes().stream().filter(node -> node.rate().isAssumed()).count();
    return !namesystem.isInStartupSafeMode()
        && group.isDescribed()
        && 2 * assumed < group.nodes().size()
        && haveRatesSettled.getAsBoolean();
  }
}
