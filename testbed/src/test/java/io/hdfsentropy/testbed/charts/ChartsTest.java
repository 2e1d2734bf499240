package io.hdfsentropy.testbed.charts;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChartsTest {
  @Test
  void everyChartShowsWhatItsTableSays() throws IOException {
    Map<Path, String> drawn = Charts.draw();

    try (Stream<Path> files = Files.list(Checkout.file("docs/charts"))) {
      assertThat(files).isNotEmpty().containsExactlyInAnyOrderElementsOf(drawn.keySet());
    }
    drawn.forEach(
        (file, svg) -> assertThat(file).as("run bin/bench --draw-charts").hasContent(svg));
  }

  @Test
  void barsAreInProportionAndNegativeOnesPointLeft() {
    String svg =
        BarChart.draw(
            FigureTable.parse(
                List.of(
                    "| gain | a | b |", "| --- | --- | --- |", "| `x` <y> | -1% | 10 (9-11) |")));

    assertThat(svg)
        .containsPattern("<rect x='16' y='\\d+' width='58'")
        .containsPattern("<rect x='74' y='\\d+' width='580'")
        .contains(">x &lt;y&gt;<");
  }
}
