package io.hdfsentropy.core.rates;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.node;
import static io.hdfsentropy.core.model.TestNodes.rates;
import static io.hdfsentropy.core.model.TestNodes.row;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.forecast.Caution;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.forecast.NodeManagerLimit;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasuredRatesTest {
  private static final double TEN_GBIT = 1250e6;

  @Test
  void rowWinsOverMeasurementAndObservedFaultsOverAge() {
    List<NodeRate> rates =
        ratesOf(
            rates(row("a", 100, 45_000), row("c", 100, 30_000))
                .with(ImmutableMap.of("a", measured(900, 1, 0), "b", measured(300, 0.5, 0))),
            "a",
            "b",
            "c",
            "d");

    assertThat(rates)
        .extracting(NodeRate::source)
        .containsExactly(
            NodeRate.Source.DISKS_FILE,
            NodeRate.Source.MEASURED,
            NodeRate.Source.DISKS_FILE,
            NodeRate.Source.MEDIAN);
    assertThat(rates)
        .extracting(NodeRate::effectiveBytesPerSecond)
        .containsExactly(100e6, 150e6, 50e6, 50e6);
  }

  @Test
  void nodeCountsForNoMoreThanItsLinkAndTheRowsLinkWins() {
    RateSnapshot snapshot =
        rates(rowWithoutRate("b", rate -> rate.linkBytesPerSecond(2 * TEN_GBIT)))
            .with(
                ImmutableMap.of(
                    "a",
                    measured(4800, 0.9, TEN_GBIT),
                    "b",
                    measured(4800, 1, TEN_GBIT),
                    "c",
                    measured(900, 1, TEN_GBIT)));

    assertThat(ratesOf(snapshot, "a", "b", "c", "d"))
        .extracting(NodeRate::effectiveBytesPerSecond)
        .containsExactly(TEN_GBIT, 2 * TEN_GBIT, 900e6, TEN_GBIT);
  }

  @Test
  void rowWithoutARateDrainsItsNodeOnceAnyRateIsKnown() {
    RateSnapshot file = rates(rowWithoutRate("a", rate -> rate.weight(0).maxTasks(7)));
    assertThat(storagesOf(file, "a", "b"))
        .as("as placement is stock's")
        .noneMatch(storage -> storage.usage().drained());

    for (String measuredNode : List.of("a", "b")) {
      List<NodeStorage> storages =
          storagesOf(file.with(ImmutableMap.of(measuredNode, measured(100, 1, 0))), "a", "b");
      assertThat(storages)
          .extracting(storage -> storage.usage().drained())
          .as(measuredNode)
          .containsExactly(true, false);
      assertThat(storages.get(0).rate().maxTasks()).hasValue(7);
    }
  }

  @Test
  void rateFarFromTheMeasuredOneIsPointedOutUnlessTheLinkHidesIt() {
    RateSnapshot snapshot =
        rates(row("far", 100, 0), row("near", 100, 0), row("linked", 2000, 0))
            .with(
                ImmutableMap.of(
                    "far",
                    measured(160, 1, 0),
                    "near",
                    measured(140, 1, 0),
                    "linked",
                    measured(4800, 1, TEN_GBIT)));

    assertThat(cautionsOf(snapshot, "far", "near", "linked"))
        .singleElement()
        .extracting(Caution::finding)
        .asString()
        .endsWith("one on \"far\" (100 MB/s in the file, 160 MB/s measured)");
  }

  @Test
  void nodeWithoutTheMonitorIsAssumedToHaveTheMeasuredDisksAndLink() {
    Disk[] three = {disk("1", 0, 100), disk("2", 0, 100), disk("3", 0, 100)};
    MeasuredNode canary = measured(500, 1, TEN_GBIT);
    List<ClusterNode> nodes =
        List.of(
            node("large", "", three),
            node("pool", "", three[0]),
            node("canary", "", three[0], three[1]));

    List<NodeStorage> storages =
        rates()
            .with(ImmutableMap.of("canary", canary))
            .storagesByType(nodes, 1, LocalDate.of(2026, 1, 1))
            .get("DISK");

    assertThat(storages)
        .extracting(storage -> storage.rate().diskBytesPerSecond())
        .containsExactly(1500e6, 1000e6, 1000e6);
    assertThat(storages.get(0).rate().bytesPerSecond()).isEqualTo(TEN_GBIT);
  }

  @ParameterizedTest
  @CsvSource({"40000, 0, 1", "0, 50e6, 1", "0, 1250e6, 0"})
  void rollingInstallThatWeighsTwinsDifferentlyIsPointedOut(
      double hours, double link, int warnings) {
    RateSnapshot snapshot =
        rates(row("*", 100, hours)).with(ImmutableMap.of("a", measured(100, 1, link)));

    assertThat(cautionsOf(snapshot, "a", "b"))
        .filteredOn(caution -> caution.finding().contains("only 1 of 2 nodes"))
        .hasSize(warnings);
  }

  private static List<Caution> cautionsOf(RateSnapshot snapshot, String... names) {
    return Cautions.of(
        snapshot.disksFile,
        GroupForecast.of(Multimaps.index(storagesOf(snapshot, names), NodeStorage::storageType), 1),
        1,
        new NodeManagerLimit(Optional.of("100")));
  }

  private static RateRow rowWithoutRate(String host, UnaryOperator<NodeRate.Builder> cells) {
    return RateRow.of(
        1,
        row(host, 1, 0).host(),
        Optional.empty(),
        cells.apply(NodeRate.UNKNOWN.toBuilder()).build(),
        false,
        Optional.empty());
  }

  private static MeasuredNode measured(double megabytesPerSecond, double reliability, double link) {
    return new MeasuredNode(
        List.of(MeasuredDisk.of("1", "/1", Set.of("sda"), megabytesPerSecond * 1e6, reliability)),
        link == 0 ? OptionalDouble.empty() : OptionalDouble.of(link));
  }

  private static List<NodeStorage> storagesOf(RateSnapshot snapshot, String... names) {
    return snapshot
        .storagesByType(
            Arrays.stream(names).map(name -> node(name, "", disk("1", 0, 100))).toList(),
            1,
            LocalDate.of(2026, 1, 1))
        .get("DISK");
  }

  private static List<NodeRate> ratesOf(RateSnapshot snapshot, String... names) {
    return storagesOf(snapshot, names).stream().map(NodeStorage::rate).toList();
  }
}
