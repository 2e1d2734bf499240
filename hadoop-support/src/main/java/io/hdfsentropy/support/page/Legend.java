package io.hdfsentropy.support.page;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.forecast.GroupForecast;
import java.util.List;

/** What a forecast's terms mean, for the text and the page alike. */
public final class Legend {
  private Legend() {}

  public static ImmutableList<String> of(List<GroupForecast> groups) {
    ImmutableList.Builder<String> lines = ImmutableList.builder();
    lines.add(
        "load: the node's part of the time that all nodes need to read what they hold; equal is"
            + " best.",
        "full: the part of its capacity in use, non-DFS files included, now and after balancing.",
        "H/Hmax: how even the loads are; 1 is as even as the nodes' room allows.");
    if (groups.stream().anyMatch(GroupForecast::hasTwoScans)) {
      lines.add(
          "Scan: believe the time with healthy disks, unless reads are seen to fail, or you have"
              + " measured that old disks read slower than their rate.");
    }
    return lines.build();
  }
}
