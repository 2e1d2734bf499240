package io.hdfsentropy.testbed;

import static io.hdfsentropy.testbed.Hardware.MIB;
import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Stopwatch;
import java.io.OutputStream;
import java.time.Duration;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.junit.jupiter.api.Test;

class TestClusterIT {
  @Test
  void nodesHaveTheirRacksAndCapacitiesAndNeverBeatTheirRate() throws Exception {
    try (TestCluster cluster =
        cluster().nodes(1, slow().capacity(100 * MIB).nonDfs(40 * MIB)).start()) {
      Stopwatch stopwatch = Stopwatch.createStarted();
      cluster.read(cluster.files(1).replication(1).atDiskSpeed(1).write().get(0));

      // A lower bound only, which a busy machine cannot break.
      assertThat(stopwatch.elapsed()).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
      cluster.awaitReports();
      DatanodeDescriptor node = cluster.descriptor(cluster.node("slow1"));
      assertThat(node.getNetworkLocation()).isEqualTo("/rack1");
      assertThat(node.getRemaining()).isBetween(58 * MIB, 59 * MIB);
      cluster.verify();
    }
  }

  @Test
  void noClientFailsOverToAnObserverThatLags() throws Exception {
    try (TestCluster cluster =
        cluster().with(NameNodes.WITH_AN_OBSERVER).nodes(1, fast()).start()) {
      TestFile file = cluster.files(1).replication(1).write().get(0);

      // Each client tries the NameNodes in a random order of its own.
      for (int i = 0; i < 20; i++) {
        try (FileSystem client = FileSystem.newInstance(cluster.conf())) {
          assertThat(client.exists(file.hadoopPath())).isTrue();
        }
      }
    }
  }

  @Test
  void oneStreamGetsOneDisk() throws Exception {
    try (TestCluster cluster = cluster().nodes(1, fast().disks(4)).start()) {
      TestFile file = cluster.files(1).replication(1).write().get(0);
      Stopwatch stopwatch = Stopwatch.createStarted();
      cluster.read(file);

      assertThat(stopwatch.elapsed()).isGreaterThanOrEqualTo(Duration.ofMillis(500));
      assertThat(cluster.descriptor(cluster.node("fast1")).getStorageInfos()).hasSize(4);
    }
  }

  @Test
  void clientsAreOnANodeOrOutsideAndTheirBytesAreCounted() throws Exception {
    try (TestCluster cluster = cluster().nodes(3, fast()).onRacks(0, 1, 1).start()) {
      Network network = cluster.network();
      DistributedFileSystem onNode = cluster.clientOn(cluster.node("fast1"));

      TestFile file = cluster.files(1).by(onNode).write().get(0);
      cluster.verify();
      assertThat(network.localBytes()).isEqualTo(MIB);
      assertThat(network.bytesBetweenNodes()).isEqualTo(2 * MIB);
      assertThat(network.bytesAcrossRacks()).isEqualTo(MIB);

      network.resetCounts();
      cluster.read(file);
      file.readWith(onNode);
      assertThat(network.localBytes()).isEqualTo(MIB);
      assertThat(network.bytesBetweenNodes()).isZero();
    }
  }

  @Test
  void idleStreamsCountAsTransfers() throws Exception {
    try (TestCluster cluster = cluster().nodes(3, fast()).start();
        IdleStreams streams = IdleStreams.open(cluster, cluster.fs(), 10)) {
      cluster.awaitReports();

      assertThat(cluster.descriptor(cluster.node("fast1")).getXceiverCount()).isEqualTo(20);
    }
  }

  @Test
  void readsAreFaultyAsOftenAsTheAgeSays() {
    SimulatedDisks disk = new SimulatedDisks("dn", slow().aged(15_000), new DiskJournal());
    disk.setFaultyReads(true);

    assertThat(IntStream.range(0, 10_000).map(i -> disk.nextReadCost()).average().orElseThrow())
        .isCloseTo(1.5, within(0.03));
  }

  @Test
  void verifierNoticesEachKindOfHarm() throws Exception {
    try (TestCluster cluster =
        cluster()
            .nodes(3, fast())
            .onRacks(0, 0, 1)
            .placingRegardlessOfLoad()
            .blockBytes(65_536)
            .set("dfs.namenode.redundancy.interval.seconds", "1h")
            .start()) {
      TestFile file = cluster.files(1).replication(2).write().get(0);
      cluster.verify();

      cluster.fs().setReplication(file.hadoopPath(), (short) 3);
      assertThatThrownBy(() -> new ClusterVerifier(cluster).verifyNow())
          .hasMessageContaining("replicas of");

      try (OutputStream out = cluster.fs().create(file.hadoopPath(), (short) 2)) {
        out.write(new byte[file.length()]);
      }
      assertThatThrownBy(cluster::verify).hasStackTraceContaining("first wrong byte");

      cluster.descriptor(cluster.node("fast3")).setNetworkLocation("/rack1");
      assertThatThrownBy(cluster::verify).hasMessageContaining("placement of");
    }
  }
}
