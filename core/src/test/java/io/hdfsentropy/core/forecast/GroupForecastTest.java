package io.hdfsentropy.core.forecast;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.rates;
import static io.hdfsentropy.core.model.TestNodes.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.model.TestNodes;
import io.hdfsentropy.core.rates.RateRow;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GroupForecastTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 1, 1);

  @Test
  void papersClusterGainsAFifthWithFailingReadsAndLittleWithout() {
    List<ClusterNode> nodes =
        IntStream.range(0, 18)
            .mapToObj(i -> node((i < 8 ? "a" : "b") + i, 5_888_000_000L / 18, 100_000_000_000L))
            .toList();
    GroupForecast forecast = forecast(nodes, row("a*", 482, 13128), row("b*", 574, 4184));
    assertThat(forecast.plan().entropyRatio()).isCloseTo(0.992853, within(1e-6));
    assertThat(forecast.modelledScan().orElseThrow().gain()).isCloseTo(0.218, within(5e-4));
    assertThat(forecast.healthyScan().orElseThrow().gain()).isCloseTo(0.014, within(5e-4));
    assertThat(forecast.nodes().get(0).load()).isCloseTo(0.068232, within(1e-6));
    assertThat(forecast.nodes().get(0).loadOnTarget()).isCloseTo(1.0 / 18, within(1e-6));
    assertThat(forecast.notes()).isEmpty();
  }

  @Test
  void saysWhatIsAssumedAndWhatDoesNotFit() {
    GroupForecast forecast =
        forecast(List.of(node("a", 1000, 1000), node("b", 900, 1000)), row("a", 100, 0));
    assertThat(forecast.overflowBytes()).isEqualTo(100);
    assertThat(String.join(" ", forecast.notes())).contains("matches: 1 of 2", "room for 100 B");
  }

  @Test
  void capacityFollowsTheEffectiveRate() {
    List<NodeStorage> group =
        forecast(
                List.of(node("a", 0, 1000), node("b", 0, 2000)), row("a", 100, 0), row("b", 200, 0))
            .nodes()
            .stream()
            .map(NodeForecast::storage)
            .toList();
    NodeRate.Builder disks = NodeRate.builder().diskBytesPerSecond(400e6);
    assertThat(GroupForecast.capacityFor(disks.build(), group)).hasValue(4000);
    assertThat(
            GroupForecast.capacityFor(
                disks.model(ReliabilityModel.AGE).powerOnHours(30_000).build(), group))
        .hasValue(2000);
  }

  private static GroupForecast forecast(List<ClusterNode> nodes, RateRow... rows) {
    return GroupForecast.of(rates(rows).storagesByType(nodes, 0.9, TODAY), 1).get(0);
  }

  private static ClusterNode node(String host, long used, long capacity) {
    return TestNodes.node(host, "", disk("", used, capacity));
  }
}
