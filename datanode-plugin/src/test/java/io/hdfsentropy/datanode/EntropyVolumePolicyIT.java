package io.hdfsentropy.datanode;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.datanode.volumes.VolumeStatus;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.RoundRobinVolumeChoosingPolicy;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.VolumeChoosingPolicy;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsVolumeImpl;
import org.apache.hadoop.util.DiskChecker;
import org.apache.hadoop.util.ReflectionUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The policy on the real volumes of a DataNode with three disks. */
@Tag("every-release")
class EntropyVolumePolicyIT {
  private static final DiskHealth SLOW = DiskHealth.of(DiskHealth.Condition.SLOW, "why", false);
  private static final DiskHealth DRAINED = DiskHealth.of(DiskHealth.Condition.HEALTHY, "", true);
  private static final long TEN_GIB = 10L << 30;

  private static TestCluster cluster;
  private List<FsVolumeImpl> volumes;

  @BeforeAll
  static void startTheCluster() throws IOException {
    cluster = cluster().nodes(1, Hardware.of("node", 64).disks(3)).start();
  }

  @AfterAll
  static void stopTheCluster() throws IOException {
    cluster.close();
  }

  @BeforeEach
  void makeAllDisksAlike() throws IOException {
    try (FsDatasetSpi.FsVolumeReferences references =
        cluster.dataNode(cluster.node("node1")).getFSDataset().getFsVolumeReferences()) {
      volumes = Streams.stream(references).map(FsVolumeImpl.class::cast).toList();
    }
    for (int disk = 0; disk < volumes.size(); disk++) {
      // With more, the free space would be that of this machine's disk.
      volumes.get(disk).setCapacityForTesting(3L << 29);
      describe(disk, DiskHealth.WELL, 100);
    }
  }

  @Test
  void sharesByRateAndIgnoresTheNameNodesHint() throws IOException {
    describe(2, DiskHealth.WELL, 400);

    assertThat(counts(60)).containsExactly(10, 10, 40);
  }

  @Test
  void sickDiskGetsBlocksOnlyWhenNoOtherHasRoomAndADrainedOneLast() throws IOException {
    describe(0, DRAINED, 100);
    describe(1, SLOW, 100);
    assertThat(counts(6)).containsExactly(0, 0, 6);

    volumes.get(2).setCapacityForTesting(0);
    assertThat(counts(6)).containsExactly(0, 6, 0);

    volumes.get(1).setCapacityForTesting(0);
    assertThat(counts(6)).containsExactly(6, 0, 0);
  }

  @Test
  void acceptsExactlyTheWritesThatStockAccepts() throws IOException {
    describe(0, SLOW, 100);
    Set<Boolean> outcomes = new HashSet<>();
    for (long capacity : List.of(0L, 2L << 20, 1L << 30, 3L << 29)) {
      for (long bytes : List.of(0L, 1L << 20, 1L << 29, TEN_GIB)) {
        volumes.forEach(
            volume -> volume.setCapacityForTesting(volume.equals(volumes.get(0)) ? capacity : 0));
        boolean byStock = accepts(RoundRobinVolumeChoosingPolicy.class, bytes);

        assertThat(accepts(EntropyVolumePolicy.class, bytes))
            .as("%d of %d bytes", bytes, capacity)
            .isEqualTo(byStock);
        outcomes.add(byStock);
      }
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  private void describe(int disk, DiskHealth health, double rate) {
    VolumeStatus.publish(volumes.get(disk), new VolumeStatus(health, OptionalDouble.of(rate), 0));
  }

  private List<Integer> counts(int blocks) throws IOException {
    VolumeChoosingPolicy<FsVolumeImpl> policy = create(EntropyVolumePolicy.class);
    Multiset<FsVolumeImpl> counts = HashMultiset.create();
    for (int block = 0; block < blocks; block++) {
      counts.add(policy.chooseVolume(volumes, 1 << 20, volumes.get(0).getStorageID()));
    }
    return volumes.stream().map(counts::count).toList();
  }

  private boolean accepts(Class<?> policy, long bytes) throws IOException {
    try {
      return volumes.contains(create(policy).chooseVolume(volumes, bytes, null));
    } catch (DiskChecker.DiskOutOfSpaceException e) {
      return false;
    }
  }

  @SuppressWarnings("unchecked")
  private static VolumeChoosingPolicy<FsVolumeImpl> create(Class<?> policy) {
    return (VolumeChoosingPolicy<FsVolumeImpl>) ReflectionUtils.newInstance(policy, cluster.conf());
  }
}
