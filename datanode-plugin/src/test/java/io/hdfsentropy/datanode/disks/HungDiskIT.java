package io.hdfsentropy.datanode.disks;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.Uninterruptibles;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.support.host.UncachedReader;
import io.hdfsentropy.support.host.UncachedReaders;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

@EnabledOnOs(OS.LINUX)
class HungDiskIT {
  @TempDir Path sys;

  private final CountDownLatch hanging = new CountDownLatch(1);
  private final CountDownLatch released = new CountDownLatch(1);
  private final FaultLog faults =
      new FaultLog(LoggerFactory.getLogger(HungDiskIT.class), "A fault");

  @AfterEach
  void releaseTheDisk() {
    released.countDown();
  }

  @Test
  @Timeout(value = 3, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void probeThatHangsHoldsUpNeitherReportsNorClientsNorTheRemovalOfItsDisk() throws Exception {
    try (TestCluster cluster = cluster().nodes(2, Hardware.of("node", 64).disks(2)).start()) {
      cluster.files(4).replication(2).write();
      DataNode dataNode = cluster.dataNode(cluster.node("node1"));
      DiskMonitors.layOutSysfs(sys, Path.of(cluster.hdfs().getDataDirectory()));
      NodeDisks disks = new NodeDisks(sys, sys.resolve("smart"), this::hang, faults);
      List<FsVolumeSpi> volumes;
      try (FsDatasetSpi.FsVolumeReferences references =
          dataNode.getFSDataset().getFsVolumeReferences()) {
        volumes = ImmutableList.copyOf(references);
      }
      disks.follow(volumes);
      hanging.await();

      await().atMost(TestCluster.PATIENCE).until(() -> disks.sample().streams().isPresent());
      cluster.files(4).replication(2).write();
      cluster.verify();
      // Hadoop waits until nobody holds a reference to a volume that it removes.
      for (FsVolumeSpi volume : volumes) {
        dataNode
            .getFSDataset()
            .removeVolumes(List.of(volume.getStorageLocation()), /* clearFailure= */ true);
      }
      disks.stop();

      await().atMost(TestCluster.PATIENCE).until(() -> disks.sample().node.disks.isEmpty());
      assertThat(faults.count()).isZero();
    }
  }

  @Test
  void directoryWithoutADeviceIsReportedAsSuchAndNeverRead() throws Exception {
    try (TestCluster cluster = cluster().nodes(1, Hardware.fast()).start();
        FsDatasetSpi.FsVolumeReferences volumes =
            cluster.dataNode(cluster.node("fast1")).getFSDataset().getFsVolumeReferences()) {
      NodeDisks disks =
          new NodeDisks(sys.resolve("absent"), sys.resolve("smart"), this::hang, faults);
      disks.follow(ImmutableList.copyOf(volumes));

      await()
          .atMost(TestCluster.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(disks.sample().node.disks)
                      .extracting(MeasuredDisk::state)
                      .containsExactly(MeasuredDisk.State.NO_DEVICE));
      assertThat(hanging.getCount()).isEqualTo(1);
    }
  }

  private UncachedReader hang(Path file) {
    hanging.countDown();
    Uninterruptibles.awaitUninterruptibly(released);
    return new UncachedReaders().open(file);
  }
}
