package io.hdfsentropy.support.reports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportFormatsTest {
  private static final MeasuredNode NODE =
      new MeasuredNode(
          List.of(
              MeasuredDisk.of("DS-1", "/data/1", Set.of("sda"), 200e6, 0.9).withProvisional(true),
              MeasuredDisk.without("DS-2", "/data/2", Set.of(), MeasuredDisk.State.NO_DEVICE)),
          OptionalDouble.of(1250e6));
  private static final DiskLoad LOAD = DiskLoad.of(0.5, 3, 0.25, 0.125, 1e6, 2);

  private final AtomicInteger dropped = new AtomicInteger();

  @Test
  void figuresSurviveTheWire() throws Exception {
    MeasuredNode node = describe(DescriptionFormat.write(NODE).toString());
    LoadFormat text = LoadFormat.parse(write(LOAD, 0.75));
    NodeLoad load = text.read(node, dropped::incrementAndGet);

    assertThat(node.disks).isEqualTo(NODE.disks);
    assertThat(node.linkBytesPerSecond).hasValue(1250e6);
    assertThat(text.descriptionId()).isEqualTo(-7);
    assertThat(List.of(load.ofDisk(0), load.ofDisk(1)))
        .containsExactly(Optional.of(LOAD), Optional.empty());
    assertThat(load.linkBusy).isEqualTo(0.75);
    assertThat(dropped).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1",
    "-5e6, 1",
    "1e12, 1",
    "1e999, 1",
    "\"NaN\", 1",
    "null, 1",
    "2e8, 1.5",
    "2e8, null"
  })
  void implausibleRateIsDroppedAndCounted(String rate, String reliability) throws Exception {
    MeasuredNode node =
        describe(
            "{\"link\":-1,\"disks\":[{\"id\":\"1\",\"state\":\"measured\",\"rate\":%s,\"reliability\":%s}]}"
                .formatted(rate, reliability));

    assertThat(node.disks.get(0).state()).isEqualTo(MeasuredDisk.State.UNMEASURABLE);
    assertThat(node.linkBytesPerSecond).isEmpty();
    assertThat(dropped).hasValue(2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, -1, 1e30})
  void implausibleLoadIsDroppedAndCounted(double value) throws Exception {
    NodeLoad load =
        LoadFormat.parse(write(DiskLoad.of(1, value, 0, 0, 0, 1), value))
            .read(NODE, dropped::incrementAndGet);

    assertThat(load.ofDisk(0)).isEmpty();
    assertThat(load.linkBusy).isZero();
    assertThat(dropped).hasValue(2);
  }

  @Test
  void namesStayOnOneLine() throws Exception {
    assertThat(describe("{\"disks\":[{\"directory\":\"/a\\nERROR\"}]}").disks.get(0).directory())
        .isEqualTo("/a?ERROR");
  }

  @Test
  void whatIsMalformedOrTooLargeIsRefusedWithTheCause() {
    assertThatThrownBy(() -> describe("[]")).hasMessageContaining("not a list");
    assertThatThrownBy(() -> describe("{\"disks\":[" + "{},".repeat(256) + "{}]}"))
        .hasMessageContaining("up to 256 disks");
    assertThatThrownBy(() -> describe("{\"disks\":[{},{}]}")).hasMessageContaining("twice");
    assertThatThrownBy(() -> LoadFormat.parse("*")).hasMessageContaining("not Base64");
    assertThatThrownBy(() -> LoadFormat.parse("AAAA")).hasMessageContaining("cut short");
    assertThatThrownBy(() -> LoadFormat.parse("A".repeat(9_000)))
        .hasMessageContaining("longer than");
    assertThatThrownBy(() -> LoadFormat.parse("A".repeat(20)).read(NODE, () -> {}))
        .hasMessageContaining("not that of 2 disks");
  }

  private MeasuredNode describe(String json) throws IOException {
    return DescriptionFormat.read(Json.parse(json), dropped::incrementAndGet);
  }

  private static String write(DiskLoad first, double linkBusy) {
    return LoadFormat.write(
        new NodeLoad(NODE, List.of(Optional.of(first), Optional.empty()), linkBusy), -7);
  }

  @Test
  void healthSurvivesTheDescription() throws IOException {
    MeasuredNode node =
        new MeasuredNode(
            List.of(
                MeasuredDisk.of("1", "/1", Set.of("sda"), 1e6, 1)
                    .withHealth(
                        DiskHealth.of(DiskHealth.Condition.FAILING, "why", true)
                            .withUse(true, OptionalInt.of(2), 3)),
                MeasuredDisk.without("2", "/2", Set.of(), MeasuredDisk.State.NO_DEVICE)
                    .withHealth(DiskHealth.of(DiskHealth.Condition.HEALTHY, "", true))),
            OptionalDouble.empty());

    assertThat(DescriptionFormat.read(DescriptionFormat.write(node), () -> {}).disks)
        .isEqualTo(node.disks);
  }

  @Test
  void slowdownsThatAreNotUnderstoodAreSkipped() {
    String text =
        "DISK/reads=0.91,DISK/trims=1.00,SSD/reads=NaN,<b>/reads=1.00,,SSD/test-reads=-1.00";

    assertThat(SlowdownsFormat.write(SlowdownsFormat.read(text))).isEqualTo("DISK/reads=0.91");
    assertThat(
            SlowdownsFormat.read(text + ",".repeat(SlowdownsFormat.MAX_CHARACTERS))
                .values()
                .isEmpty())
        .isTrue();
  }
}
