package io.hdfsentropy.support.page;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.forecast.NodeForecast;
import io.hdfsentropy.core.forecast.ScanForecast;
import io.hdfsentropy.core.recovery.progress.RecoveryProgress;
import io.hdfsentropy.core.text.Figures;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One HTML page on a cluster's balance. It runs and loads nothing, and all its text is escaped. */
public final class ClusterPage {
  /** Further rows are folded away, where a browser still finds them but need not lay them out. */
  private static final int OPEN_ROWS = 50;

  private ClusterPage() {}

  /** The time is empty for a report that has no date. The notes are about the whole cluster. */
  public static String render(
      String source,
      Optional<String> time,
      List<String> notes,
      List<GroupForecast> groups,
      Optional<LiveFigures> live)
      throws IOException {
    Map<String, Object> page = new HashMap<>();
    page.put("source", source);
    page.put("time", time.map(known -> "as of " + known).orElse("it has no date"));
    page.put("clusterNotes", notes);
    page.put("legend", Legend.of(groups));
    page.put("live", live.isPresent());
    page.put("groups", groups.stream().map(group -> group(group, live)).collect(toImmutableList()));
    live.ifPresent(figures -> page.put("recovery", recovery(figures.recovery())));
    page.put(
        "health",
        live.filter(figures -> !figures.loads().isEmpty())
            .<Object>map(DiskFigures::ofCluster)
            .orElse(false));
    Template template =
        Mustache.compiler()
            .compile(
                Resources.toString(Resources.getResource(ClusterPage.class, "page.html"), UTF_8));
    return template.execute(page);
  }

  private static Map<String, Object> recovery(RecoveryProgress progress) {
    long unfinished = progress.queuedBlocks() + progress.copyingBlocks();
    return ImmutableMap.<String, Object>builder()
        .put("state", Figures.word(progress.state()))
        .put("queued", progress.queuedBlocks())
        .put("copying", progress.copyingBlocks())
        .put("finished", progress.finishedBlocks())
        .put("total", progress.finishedBlocks() + unfinished)
        .put("running", unfinished > 0)
        .put(
            "timeLeft",
            progress
                .timeLeft()
                .map(left -> Figures.time(left.toMillis() / 1000.0))
                .orElse("unknown"))
        .buildOrThrow();
  }

  private static Map<String, Object> group(GroupForecast group, Optional<LiveFigures> live) {
    List<Map<String, Object>> rows =
        Lists.transform(group.nodes(), node -> row(node, group.nodes().size(), live));
    int open = Math.min(OPEN_ROWS, rows.size());
    List<Map<String, Object>> tables = new ArrayList<>();
    tables.add(ImmutableMap.of("rows", rows.subList(0, open), "folded", false));
    if (open < rows.size()) {
      tables.add(
          ImmutableMap.of(
              "rows",
              rows.subList(open, rows.size()),
              "folded",
              true,
              "count",
              rows.size() - open));
    }
    List<EntropyHistory.Point> history =
        live.map(figures -> figures.history().get(group.storageType())).orElse(ImmutableList.of());
    return ImmutableMap.<String, Object>builder()
        .put("type", group.storageType())
        .put("nodeCount", rows.size())
        .put("ratio", Figures.decimal(group.plan().entropyRatio(), 5))
        .put("toMove", Figures.size(group.plan().bytesToMove()))
        .put("scans", scans(group))
        .put("notes", group.notes())
        .put("loads", Charts.loads(group.nodes()))
        .put("history", history.size() < 2 ? false : Charts.history(history))
        .put("tables", tables)
        .buildOrThrow();
  }

  private static List<Map<String, Object>> scans(GroupForecast group) {
    List<Map<String, Object>> scans = new ArrayList<>();
    group.healthyScan().ifPresent(scan -> scans.add(scan("healthy disks", scan)));
    group
        .modelledScan()
        .filter(scan -> group.hasTwoScans())
        .ifPresent(scan -> scans.add(scan("reliability model", scan)));
    return scans;
  }

  private static Map<String, Object> scan(String name, ScanForecast scan) {
    return ImmutableMap.of(
        "name",
        name,
        "now",
        Figures.time(scan.secondsNow()),
        "after",
        Figures.time(scan.secondsAfter()));
  }

  private static Map<String, Object> row(
      NodeForecast node, int nodeCount, Optional<LiveFigures> live) {
    return ImmutableMap.<String, Object>builder()
        .put("host", node.name())
        .put("rate", node.rate().isKnown() ? Figures.megabytes(node.rate().bytesPerSecond()) : "?")
        .put("rateSource", node.rate().source().word)
        .put(
            "disks",
            live.map(figures -> figures.loads().get(node.storage().node().id()))
                .<Object>map(DiskFigures::ofNode)
                .orElse(false))
        .put("load", Figures.decimal(node.load() * nodeCount, 2))
        .put("targetLoad", Figures.decimal(node.loadOnTarget() * nodeCount, 2))
        .put("used", Figures.size(node.target().usage().usedBytes()))
        .put("target", Figures.size(node.target().targetBytes()))
        .put("change", Figures.sizeChange(-node.target().surplusBytes()))
        .put("fullness", Figures.percent(node.storage().fullness()))
        .put("fullnessAfter", Figures.percent(node.fullnessOnTarget()))
        .put(
            "car",
            live.map(figures -> figures.concurrentAccessRates().get(node.storage().node().id()))
                .map(car -> Figures.decimal(car, 2))
                .orElse(""))
        .put("remarks", String.join(", ", node.remarks()))
        .buildOrThrow();
  }
}
