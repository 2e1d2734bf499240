package io.hdfsentropy.monitor;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.hdfsentropy.cluster.Descriptors;
import io.hdfsentropy.cluster.StorageGroup;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.recovery.CopyPlanner;
import io.hdfsentropy.core.recovery.Ring;
import io.hdfsentropy.core.recovery.RingMode;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeManager;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds a {@link RecoveryView} from the NameNode's memory, without the namesystem lock. */
final class RecoveryObserver {
  private static final Logger LOG = LoggerFactory.getLogger(RecoveryObserver.class);

  private final DatanodeManager nodes;
  private final Supplier<DiskTable> disks;
  private final NodeLimits limits;
  private final RingMode mode;
  private final long blockBytes;
  private final Duration heartbeat;
  private final long staleMillis;
  private final double maxFullness;

  /** With the dead nodes, so that one that comes back has its old place. */
  private Ring<DatanodeDescriptor> wholeRing = Ring.empty();

  RecoveryObserver(FSNamesystem namesystem, Configuration conf, Supplier<DiskTable> disks) {
    this.nodes = namesystem.getBlockManager().getDatanodeManager();
    this.disks = disks;
    this.limits = new NodeLimits(conf);
    this.mode = Settings.RECOVERY_RING.getOrDefault(conf, LOG);
    this.blockBytes = HadoopSettings.blockBytes(conf);
    this.heartbeat = HadoopSettings.heartbeat(conf);
    this.staleMillis = HadoopSettings.staleInterval(conf).toMillis();
    this.maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
  }

  Duration heartbeat() {
    return heartbeat;
  }

  boolean isResponsive(DatanodeDescriptor node) {
    return node.isAlive() && !node.isStale(staleMillis);
  }

  RecoveryView observe(CopiesInFlight copies) {
    wholeRing =
        wholeRing.update(
            nodes.getDatanodes(),
            DatanodeDescriptor::getNetworkLocation,
            comparing(DatanodeDescriptor::getHostName)
                .thenComparing(DatanodeDescriptor::getDatanodeUuid));
    Ring<DatanodeDescriptor> ring = wholeRing.retain(this::isResponsive);
    DiskTable table = disks.get();
    Function<DatanodeDescriptor, TaskLimits> limitsOf = limits.of(ring.nodes(), table);
    Map<DatanodeDescriptor, Workload> workloads =
        Maps.toMap(ring.nodes(), node -> copies.workloadOf(node, limitsOf.apply(node)));
    return new RecoveryView(
        new CopyPlanner<>(ring, mode, node -> requireNonNull(workloads.get(node))),
        workloads,
        StorageGroup.observe(Descriptors.reportsOf(ring.nodes()), table, maxFullness),
        blockBytes);
  }
}
