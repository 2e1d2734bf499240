package io.hdfsentropy.support.page;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import io.hdfsentropy.core.forecast.NodeForecast;
import io.hdfsentropy.core.text.Figures;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Draws the page's charts as SVG paths in a box of 1000 by 100, one path for all the nodes. */
final class Charts {
  private static final double WIDTH = 1000;
  private static final double HEIGHT = 100;
  private static final double HEADROOM = 1.05;
  private static final int MAX_BARS_WITH_GAPS = 100;
  private static final int MAX_LABELS = 30;

  /** The axis spans at least this, so that a steady ratio draws a flat line and not noise. */
  private static final double LEAST_RATIO_SPAN = 0.001;

  private Charts() {}

  /** A bar for each node's load, in the order given, and a line through their loads on target. */
  static Map<String, Object> loads(List<NodeForecast> nodes) {
    double top =
        HEADROOM
            * Math.max(
                1.0 / nodes.size(),
                nodes.stream()
                    .mapToDouble(node -> Math.max(node.load(), node.loadOnTarget()))
                    .max()
                    .orElse(0));
    double step = WIDTH / nodes.size();
    double gap = nodes.size() <= MAX_BARS_WITH_GAPS ? step / 10 : 0;
    StringBuilder bars = new StringBuilder();
    StringBuilder targets = new StringBuilder();
    for (int i = 0; i < nodes.size(); i++) {
      NodeForecast node = nodes.get(i);
      bars.append('M')
          .append(point(i * step + gap, 0))
          .append('V')
          .append(height(node.load() / top))
          .append('h')
          .append(Figures.decimal(step - 2 * gap, 3))
          .append('V')
          .append(height(0))
          .append('z');
      targets
          .append('M')
          .append(point(i * step, node.loadOnTarget() / top))
          .append('h')
          .append(Figures.decimal(step, 3));
    }
    return ImmutableMap.of(
        "bars",
        bars,
        "targets",
        targets,
        "top",
        Figures.decimal(top * nodes.size(), 2),
        "labels",
        labels(nodes),
        "labelsAll",
        nodes.size() <= MAX_LABELS);
  }

  /** If not all names fit, each label names the first of the bars that it spans. */
  private static List<Map<String, Object>> labels(List<NodeForecast> nodes) {
    return Lists.transform(
        Lists.partition(nodes, IntMath.divide(nodes.size(), MAX_LABELS, RoundingMode.UP)),
        span -> ImmutableMap.of("name", span.get(0).name(), "span", span.size()));
  }

  static Map<String, Object> history(List<EntropyHistory.Point> points) {
    long start = points.get(0).millis();
    long span = Math.max(1, points.get(points.size() - 1).millis() - start);
    double lowest = points.stream().mapToDouble(EntropyHistory.Point::ratio).min().orElse(1);
    double bottom = Math.max(0, 1 - Math.max(LEAST_RATIO_SPAN, (1 - lowest) * 1.25));
    String line =
        points.stream()
            .map(
                point ->
                    point(
                        WIDTH * (point.millis() - start) / span,
                        (point.ratio() - bottom) / (1 - bottom)))
            .collect(Collectors.joining("L", "M", ""));
    return ImmutableMap.of(
        "line", line, "bottom", Figures.decimal(bottom, 4), "span", Figures.time(span / 1000.0));
  }

  private static String point(double x, double share) {
    return Figures.decimal(x, 3) + "," + height(share);
  }

  private static String height(double share) {
    return Figures.decimal(HEIGHT * (1 - share), 1);
  }
}
