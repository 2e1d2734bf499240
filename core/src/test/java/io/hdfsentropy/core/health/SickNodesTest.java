package io.hdfsentropy.core.health;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.node;
import static io.hdfsentropy.core.model.TestNodes.rates;
import static io.hdfsentropy.core.model.TestNodes.row;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.reads.ReadOrder;
import io.hdfsentropy.core.reads.ReadQueue;
import io.hdfsentropy.core.reads.ReadRequest;
import io.hdfsentropy.core.reads.ReadYield;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What sick and drained disks do to the nodes' shares, and which of them the balancer empties. */
class SickNodesTest {
  private static final DiskHealth SLOW = DiskHealth.of(DiskHealth.Condition.SLOW, "why", false);
  private static final DiskHealth FAILING =
      DiskHealth.of(DiskHealth.Condition.FAILING, "why", false);
  private static final DiskHealth DRAINED = DiskHealth.of(DiskHealth.Condition.HEALTHY, "", true);

  private final List<ClusterNode> nodes = new ArrayList<>();
  private final Map<String, MeasuredNode> measured = new HashMap<>();

  @Test
  void slowDiskLowersTheShareOfNewBlocksButNotTheBalancersTarget() {
    add("a", DiskHealth.WELL, SLOW, DiskHealth.WELL);
    RateSnapshot rates = rates().with(ImmutableMap.copyOf(measured));

    NodeStorage lasting = storagesOf(rates).get(0);

    assertThat(lasting.usage()).isEqualTo(NodeUsage.of("a", 60, 300, 300, 600e6));
    assertThat(rates.forNewBlocks(lasting).usage())
        .isEqualTo(NodeUsage.of("a", 40, 200, 200, 400e6));
  }

  @Test
  void diskThatJoinsRaisesItsNodesRateWithNoFile() {
    add("before", DiskHealth.WELL, DiskHealth.WELL);
    add("after", DiskHealth.WELL, DiskHealth.WELL, DiskHealth.WELL);

    assertThat(storagesOf(rates().with(ImmutableMap.copyOf(measured))))
        .extracting(storage -> storage.usage().rate())
        .containsExactly(300e6, 600e6);
  }

  @Test
  void failingAndDrainedDisksCountAsPulledAlsoWhereTheFileGivesTheRate() {
    add("a", FAILING, DiskHealth.WELL, DRAINED);
    add("b", DRAINED, FAILING);

    List<NodeStorage> storages =
        storagesOf(rates(row("a", 900, 0)).with(ImmutableMap.copyOf(measured)));

    assertThat(storages.get(0).usage()).isEqualTo(NodeUsage.of("a", 20, 100, 100, 300e6));
    assertThat(storages.get(0).allDisks()).hasSize(3);
    assertThat(storages.get(1).usage().drained()).isTrue();
  }

  @Test
  void failingDisksAreEmptiedOnlyOnRequestAndOnlyOneInAHundred() {
    for (int node = 0; node < 100; node++) {
      add(
          "node" + node,
          node < 2 ? FAILING : SLOW,
          node == 2 ? FAILING : DiskHealth.WELL,
          node == 3 ? DRAINED : DiskHealth.WELL);
    }

    assertThat(new DisksToEmpty(nodes, measured, false, node -> true).chosen)
        .extracting(entry -> entry.disk.id())
        .containsExactly("node3-2");
    DisksToEmpty automatic = new DisksToEmpty(nodes, measured, true, node -> true);
    assertThat(automatic.chosen)
        .extracting(entry -> entry.disk.id())
        .containsExactly("node0-0", "node1-0", "node3-2");
    assertThat(automatic.leftOut).extracting(entry -> entry.disk.id()).containsExactly("node2-1");
  }

  @Test
  void operatorMayDrainMoreThanTheLimit() {
    add("a", DRAINED, DRAINED, FAILING);

    assertThat(new DisksToEmpty(nodes, measured, true, node -> true).chosen)
        .extracting(entry -> entry.disk.id())
        .containsExactly("a-0", "a-1");
  }

  @Test
  void diskOfANodeThatMayNotGiveIsSetAside() {
    add("a", DRAINED);
    add("b", DRAINED);

    DisksToEmpty disks = new DisksToEmpty(nodes, measured, false, "b"::equals);

    assertThat(disks.chosen).extracting(entry -> entry.disk.id()).containsExactly("b-0");
    assertThat(disks.outOfReach).extracting(entry -> entry.disk.id()).containsExactly("a-0");
  }

  @Test
  void readersTrySickDisksAfterAllOthersButBeforeAStaleNode() {
    ReadOrder<String> order = new ReadOrder<>(new ReadRequest(null), 1, 0);
    order.addLastResort("stale");
    order.addAvoided("failing", FAILING);
    order.addAvoided("slow", SLOW);
    order.addAvoided("drained", DRAINED);
    order.add("far", 6, new ReadQueue(new ReadYield(Duration.ofSeconds(3), 0), 0), 1, 1);
    String[] ordered = new String[5];

    order.finish(ordered);

    assertThat(ordered).containsExactly("far", "drained", "slow", "failing", "stale");
  }

  @Test
  void directoryStaysOneWordOfTheAdvisedCommand() {
    MeasuredDisk disk = MeasuredDisk.of("1", "/it's; reboot", Set.of(), 1e6, 1).withHealth(FAILING);

    assertThat(AvoidedDisk.of("a", disk, OptionalInt.empty()).advice())
        .contains("disks drain '/it'\\''s; reboot' on");
  }

  /** The disks have 100, 200, ... MB/s, and hold 10, 20, ... of 100 bytes. */
  private void add(String name, DiskHealth... health) {
    List<MeasuredDisk> figures = new ArrayList<>();
    Disk[] disks = new Disk[health.length];
    for (int i = 0; i < health.length; i++) {
      String id = name + "-" + i;
      disks[i] = disk(id, 10L * (i + 1), 100);
      figures.add(
          MeasuredDisk.of(id, "/" + i, Set.of(id), 100e6 * (i + 1), 1).withHealth(health[i]));
    }
    nodes.add(node(name, "rack", disks));
    measured.put(name, new MeasuredNode(figures, OptionalDouble.empty()));
  }

  private List<NodeStorage> storagesOf(RateSnapshot rates) {
    return rates.storagesByType(nodes, 1, LocalDate.of(2026, 1, 1)).get("DISK");
  }
}
