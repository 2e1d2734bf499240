package io.hdfsentropy.testbed.charts;

import io.hdfsentropy.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The charts of docs/benchmarks.md, each drawn from the table that follows it there. */
public final class Charts {
  private static final Pattern IMAGE_AND_TABLE =
      Pattern.compile("\\]\\((charts/[\\w-]+\\.svg)\\)\n\n((?:\\|.*\n)+)");

  private Charts() {}

  public static void redraw() throws IOException {
    for (Map.Entry<Path, String> chart : draw().entrySet()) {
      Files.createDirectories(chart.getKey().getParent());
      Files.writeString(chart.getKey(), chart.getValue());
    }
  }

  /** What each chart's file should hold. */
  static Map<Path, String> draw() throws IOException {
    Path page = Checkout.file("docs/benchmarks.md");
    Map<Path, String> charts = new LinkedHashMap<>();
    Matcher found = IMAGE_AND_TABLE.matcher(Files.readString(page));
    while (found.find()) {
      charts.put(
          page.resolveSibling(found.group(1)),
          BarChart.draw(FigureTable.parse(found.group(2).lines().toList())));
    }
    return charts;
  }
}
