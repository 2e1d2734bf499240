package io.hdfsentropy.monitor.recovery;

import static java.util.Comparator.comparing;

import com.google.common.collect.Maps;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateSource;
import io.hdfsentropy.core.recovery.Ring;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.support.cluster.NodeReports;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Settings;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds a {@link RecoveryView} from the NameNode's memory, without the namesystem lock. */
public final class RecoveryObserver {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryObserver.class);

  private final DatanodeManager nodes;
  private final RateSource rates;
  private final Duration heartbeat;
  private final RestartWindow restart;
  private final CopiesInFlight copies;
  private final NodeWorkloads workloads;
  private final RingMode mode;
  private final long blockBytes;

  private final long staleMillis;
  private final double maxFullness;

  /** The ring includes the dead nodes, so that one that comes back has its old place. */
  private Ring<DatanodeDescriptor> wholeRing = Ring.empty();

  private long nextFollowMillis = Long.MIN_VALUE;

  /** The striped reads are the internal blocks that clients have begun to read so far. */
  public RecoveryObserver(
      FSNamesystem namesystem,
      Configuration conf,
      RateSource rates,
      Measurements measurements,
      LongSupplier stripedReads) {
    this.nodes = namesystem.getBlockManager().getDatanodeManager();
    this.rates = rates;
    this.heartbeat = HadoopSettings.heartbeat(conf);
    this.restart = new RestartWindow(namesystem, conf);
    this.copies = new CopiesInFlight(heartbeat);
    this.workloads =
        new NodeWorkloads(nodes.getNetworkTopology(), conf, copies, measurements, stripedReads);
    this.mode = Settings.RECOVERY_RING.getOrDefault(conf, LOG);
    this.blockBytes = HadoopSettings.blockBytes(conf);

    this.staleMillis = HadoopSettings.staleInterval(conf).toMillis();
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
  }

  CopiesInFlight copies() {
    return copies;
  }

  NodeWorkloads workloads() {
    return workloads;
  }

  /** Must be called in every round, whether or not a block needs a copy. */
  void update(BiPredicate<BlockInfo, DatanodeDescriptor> isPending) {
    restart.update();
    copies.update(isPending, this::isResponsive);
    // Only now do the counts allow for every heartbeat. Another thread could miss many in a row.
    long now = Time.monotonicNow();
    if (now >= nextFollowMillis) {
      nextFollowMillis = now + heartbeat.toMillis() / 2;
      nodes.getDatanodes().stream().filter(DatanodeDescriptor::isAlive).forEach(workloads::follow);
    }
  }

  boolean isResponsive(DatanodeDescriptor node) {
    return node.isAlive() && !node.isStale(staleMillis);
  }

  RecoveryView observe() {
    wholeRing =
        wholeRing.update(
            nodes.getDatanodes(),
            DatanodeDescriptor::getNetworkLocation,
            comparing(DatanodeDescriptor::getHostName)
                .thenComparing(DatanodeDescriptor::getDatanodeUuid));
    Ring<DatanodeDescriptor> ring = wholeRing.retain(this::isResponsive);
    RateSnapshot snapshot = rates.current();
    Collection<NodeStorage> storages =
        NodeReports.storagesOf(ring.nodes(), snapshot, maxFullness).values();
    Map<String, TaskLimits> limits = TaskLimits.byNode(storages, blockBytes, heartbeat);
    Function<DatanodeDescriptor, TaskLimits> limitsOf =
        node -> limits.getOrDefault(node.getDatanodeUuid(), TaskLimits.UNDESCRIBED);
    Function<DatanodeDescriptor, TaskLimits> pacedLimitsOf =
        restart.isOpen() ? limitsOf.andThen(TaskLimits::atStockPace) : limitsOf;
    Map<DatanodeDescriptor, Workload> byNode =
        Maps.toMap(ring.nodes(), node -> workloads.of(node, pacedLimitsOf.apply(node)));
    return new RecoveryView(ring, mode, byNode, storages, snapshot, blockBytes);
  }
}
