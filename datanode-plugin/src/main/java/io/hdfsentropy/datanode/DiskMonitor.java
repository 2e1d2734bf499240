package io.hdfsentropy.datanode;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.datanode.disks.DiskMetrics;
import io.hdfsentropy.datanode.disks.NodeDisks;
import io.hdfsentropy.datanode.disks.Surroundings;
import io.hdfsentropy.datanode.report.Reporters;
import io.hdfsentropy.datanode.volumes.MarksReader;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.runtime.RepeatingTask;
import io.hdfsentropy.support.runtime.ShutdownSteps;
import io.hdfsentropy.support.settings.ObserveOnly;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.EntropyDataNodeBridge;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.util.ServicePlugin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures a DataNode's disks, finds the sick ones, and reports them to every NameNode. It works on
 * threads of its own and takes none of the DataNode's locks while it does I/O. Name it in {@code
 * dfs.datanode.plugins}.
 */
public final class DiskMonitor implements ServicePlugin {
  private static final Logger LOG = LoggerFactory.getLogger(DiskMonitor.class);

  /** The gauges need readings this often to tell idle streams and stalls, whoever asks for them. */
  private static final Duration ROUND_PAUSE = Duration.ofSeconds(1);

  private final FaultLog faults = new FaultLog(LOG, "The disk monitor met a fault, and carries on");
  private final ShutdownSteps shutdownSteps = new ShutdownSteps();

  /** Hadoop logs whatever this throws, and runs the DataNode without the plugin. */
  @Override
  public void start(Object service) {
    checkArgument(service instanceof DataNode, "DiskMonitor belongs in dfs.datanode.plugins");
    DataNode dataNode = (DataNode) service;
    Configuration conf = dataNode.getConf();
    NodeDisks disks =
        new NodeDisks(
            Paths.get(Settings.SYSFS.getOrDefault(conf, LOG)),
            Paths.get(Settings.SMART_DIR.getOrDefault(conf, LOG)),
            faults);
    Reporters reporters = new Reporters(conf, disks::sample, disks::slowdowns, faults);
    MarksReader marks = new MarksReader(conf);
    boolean hasVolumePolicy =
        conf.getTrimmed(DFSConfigKeys.DFS_DATANODE_FSDATASET_VOLUME_CHOOSING_POLICY_KEY, "")
                .equals(EntropyVolumePolicy.class.getName())
            && !ObserveOnly.parts(conf, LOG).contains(Part.VOLUMES);
    Supplier<Surroundings> around =
        () ->
            new Surroundings(
                marks.read(),
                reporters.clusterSlowdowns(),
                hasVolumePolicy,
                EntropyDataNodeBridge.nameservices(dataNode));
    shutdownSteps.add(disks::stop);
    shutdownSteps.add(reporters::stop);
    shutdownSteps.add(
        new RepeatingTask(
                "hdfs-entropy-disks",
                ROUND_PAUSE,
                () -> runRound(dataNode, disks, reporters, around),
                faults)
            ::stop);
    shutdownSteps.add(DiskMetrics.register(dataNode.getXferPort(), disks, faults)::unregister);
  }

  @Override
  public void stop() {
    shutdownSteps.run();
  }

  @Override
  public void close() {
    stop();
  }

  private void runRound(
      DataNode dataNode, NodeDisks disks, Reporters reporters, Supplier<Surroundings> around) {
    // There is no dataset until the first handshake with a NameNode.
    FsDatasetSpi<?> dataset = dataNode.getFSDataset();
    Map<InetSocketAddress, DatanodeRegistration> registrations =
        EntropyDataNodeBridge.registrations(dataNode);
    if (dataset == null || registrations.isEmpty()) {
      return;
    }
    // The first report thus waits a round, in which the disks read what they remember.
    if (!disks.sample().node.disks.isEmpty()) {
      disks.examine(around.get());
      reporters.follow(registrations);
    }
    try {
      disks.follow(volumesOf(dataset));
      // NameNodes may see different addresses, and the choice must not change from round to round.
      disks.followLinkOf(
          Collections.min(
              Collections2.transform(registrations.values(), DatanodeRegistration::getIpAddr)));
    } catch (IOException e) {
      faults.record(e);
    }
  }

  private static List<FsVolumeSpi> volumesOf(FsDatasetSpi<?> dataset) throws IOException {
    try (FsDatasetSpi.FsVolumeReferences references = dataset.getFsVolumeReferences()) {
      return ImmutableList.copyOf(references);
    }
  }
}
