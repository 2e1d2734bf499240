package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.storage;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.NodeStorage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A layout gives each node as its rate and bytes, and slashes separate the racks. */
class ReplicaRulesTest {
  @ParameterizedTest
  @CsvSource({
    // The old rack keeps one replica of each block, however fast the new one is.
    "1:200 1:200/9:100 9:100, 3, 100 100 200 200",
    "1:200 1:200/9:100 9:100, 2, 150 150 150 150",
    "1:200 1:200/9:100 9:100, 1, 30 30 270 270",
    // A third rack can take its place.
    "1:300 1:300/9:300 9:300/9:200 9:100, 3, 39 39 355 355 355 355",
    "1:150 1:150 1:150 9:150, 3, 133 133 133 200",
    "1:100 2:100 9:100, 3, 100 100 100",
    // A node that holds more than one replica of each block disproves the replication.
    "1:50 1:50 1:50 9:450, 3, 50 50 50 450",
    // A drained node leaves fewer holders for each block.
    "0:100 1:100 9:100, 3, 0 150 150"
  })
  void targetsAreOnesThatHadoopAllows(String layout, int replication, String targets) {
    assertThat(plan(nodesOf(layout, 1_000_000), replication).nodes())
        .zipSatisfy(
            Splitter.on(' ').splitToList(targets),
            (node, target) ->
                assertThat(node.targetBytes()).isCloseTo(Long.parseLong(target), within(2L)));
  }

  @Test
  void smallRackThatMustHoldAThirdIsNotRelievedInVain() {
    List<NodeStorage> nodes = new ArrayList<>(nodesOf("1:450 1:450", 500));
    IntStream.range(0, 3)
        .forEach(i -> nodes.add(storage("new" + i, "/new", 1, disk("", 600, 5_000))));

    assertThat(plan(nodes, 3).bytesToMove()).isZero();
  }

  @Property(seed = "2017", tries = 300)
  void plansConserveBytesAndSettle(@ForAll @IntRange(min = 0, max = 1_000_000) int seed) {
    Random random = new Random(seed);
    List<NodeStorage> nodes = new ArrayList<>();
    for (int i = random.nextInt(1, 9); i > 0; i--) {
      int capacity = random.nextInt(10_000, 100_000);
      nodes.add(
          storage(
              "dn" + i,
              "/rack" + random.nextInt(3),
              random.nextInt(10),
              disk("", random.nextInt(capacity), capacity)));
    }
    int replication = random.nextInt(1, 4);
    BalancePlan plan = plan(nodes, replication);

    assertThat(plan.nodes().stream().mapToLong(NodeTarget::surplusBytes).sum()).isZero();
    assertThat(plan.nodes())
        .allSatisfy(
            node -> assertThat(node.targetBytes()).isBetween(0L, node.usage().capacityBytes()));
    BalancePlan second =
        BalancePlan.of(
            Lists.transform(plan.nodes(), NodeTarget::usageOnTarget),
            ReplicaRules.of(nodes, replication));
    assertThat(second.bytesToMove()).isLessThanOrEqualTo(nodes.size());
  }

  private static BalancePlan plan(List<NodeStorage> nodes, int replication) {
    return BalancePlan.of(
        Lists.transform(nodes, NodeStorage::usage), ReplicaRules.of(nodes, replication));
  }

  private static List<NodeStorage> nodesOf(String layout, long capacity) {
    List<NodeStorage> nodes = new ArrayList<>();
    List<String> racks = Splitter.on('/').splitToList(layout);
    for (int rack = 0; rack < racks.size(); rack++) {
      for (String node : Splitter.on(' ').split(racks.get(rack))) {
        List<Long> figures = Splitter.on(':').splitToStream(node).map(Long::valueOf).toList();
        nodes.add(
            storage(
                "dn" + nodes.size(),
                "/rack" + rack,
                figures.get(0).doubleValue(),
                disk("", figures.get(1), capacity)));
      }
    }
    return nodes;
  }
}
