package io.hdfsentropy.support.page;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparing;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.health.AvoidedDisk;
import io.hdfsentropy.core.measure.DiskCensus;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * What the page shows of the disks: the few that need attention by name, and all as small marks.
 */
final class DiskFigures {
  private static final int MAX_NAMED_DISKS = 100;

  /** Each state has a shape as well as a colour. */
  private enum Mark {
    HEALTHY("\u25a0"),
    UNMEASURED("\u25a1"),
    SLOW("\u25b2"),
    FAILING("\u2716"),
    DRAINED("\u25cf");

    final String symbol;

    Mark(String symbol) {
      this.symbol = symbol;
    }

    static Mark of(DiskHealth health) {
      return health.drained() ? DRAINED : valueOf(health.condition().name());
    }

    ImmutableMap<String, Object> times(int count, String title) {
      return ImmutableMap.of(
          "state",
          Figures.word(this),
          "symbols",
          String.join("", Collections.nCopies(count, symbol)),
          "title",
          title.isEmpty() ? false : title);
    }
  }

  private DiskFigures() {}

  static Map<String, Object> ofCluster(LiveFigures live) {
    Multiset<Mark> counts = HashMultiset.create();
    live.loads()
        .values()
        .forEach(load -> load.node.disks.forEach(disk -> counts.add(markOf(disk))));
    List<AvoidedDisk> avoided = live.avoidedDisks();
    int unnamed = avoided.size() - MAX_NAMED_DISKS;
    return ImmutableMap.of(
        "counts",
            Arrays.stream(Mark.values())
                .map(
                    mark -> ImmutableMap.of("mark", mark.times(1, ""), "count", counts.count(mark)))
                .collect(toImmutableList()),
        "any", !avoided.isEmpty(),
        "avoided",
            avoided.stream()
                .limit(MAX_NAMED_DISKS)
                .map(DiskFigures::row)
                .collect(toImmutableList()),
        "unnamed", unnamed > 0 ? unnamed : false);
  }

  /** Neighbours that are well share one element, or a large cluster's page would have 70,000. */
  static Map<String, Object> ofNode(NodeLoad load) {
    List<Map<String, Object>> marks = new ArrayList<>();
    List<MeasuredDisk> disks =
        ImmutableList.sortedCopyOf(comparing(MeasuredDisk::directory), load.node.disks);
    int count = 0;
    for (int i = 0; i < disks.size(); i++) {
      MeasuredDisk disk = disks.get(i);
      boolean isAvoided = disk.health().isAvoided();
      count++;
      if (isAvoided || i + 1 == disks.size() || markOf(disks.get(i + 1)) != markOf(disk)) {
        marks.add(
            markOf(disk)
                .times(
                    count, isAvoided ? disk.directory() + " is " + disk.health().explained() : ""));
        count = 0;
      }
    }
    return ImmutableMap.of("marks", marks, "summary", summaryOf(load));
  }

  private static Mark markOf(MeasuredDisk disk) {
    return disk.health().isAvoided() || disk.isMeasured()
        ? Mark.of(disk.health())
        : Mark.UNMEASURED;
  }

  private static Map<String, Object> row(AvoidedDisk disk) {
    return ImmutableMap.of(
        "mark", Mark.of(disk.health()).times(1, ""),
        "host", disk.host(),
        "directory", disk.directory(),
        "words", disk.health().explained(),
        "blocks", disk.blocks().isPresent() ? String.valueOf(disk.blocks().getAsInt()) : "?",
        "advice", disk.advice());
  }

  private static String summaryOf(NodeLoad load) {
    DiskCensus census = new DiskCensus(ImmutableList.of(load));
    List<String> parts = new ArrayList<>();
    if (census.measuredDisks > 0) {
      String least = Figures.megabytes(census.bytesPerSecond.getMin());
      String most = Figures.megabytes(census.bytesPerSecond.getMax());
      parts.add(
          census.measuredDisks
              + " at "
              + (least.equals(most) ? "" : least + " to ")
              + most
              + " MB/s");
      parts.add("busiest " + Figures.decimal(100 * census.highestBusy, 0) + "%");
    }
    if (census.measuringDisks > 0) {
      parts.add(census.measuringDisks + " measuring");
    }
    if (census.unmeasuredDisks > 0) {
      parts.add(census.unmeasuredDisks + " unmeasured");
    }
    for (int i = 0; i < load.node.disks.size(); i++) {
      MeasuredDisk disk = load.node.disks.get(i);
      if (disk.health().isAvoided()) {
        parts.add(disk.directory() + " is " + disk.health().words());
      } else if (load.ofDisk(i).filter(DiskLoad::isSlow).isPresent()) {
        parts.add(disk.directory() + " is below its rate at present");
      }
    }
    return String.join(", ", parts);
  }
}
