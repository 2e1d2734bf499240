package io.hdfsentropy.cli.nodes;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.math.LongMath;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The nodes that a forecast leaves out, and whether the data of those that are leaving fits. */
public final class Omissions {
  private final NodeListing listing;
  private final List<GroupForecast> groups;

  public Omissions(NodeListing listing, List<GroupForecast> groups) {
    this.listing = listing;
    this.groups = groups;
  }

  /** An upper bound on what is still to be copied: a leaving node keeps its replicas to the end. */
  public long leavingBytes() {
    return listing.leftOut().stream()
        .filter(node -> node.state() == NodeState.DECOMMISSIONING)
        .mapToLong(node -> node.usedBytes())
        .reduce(0, LongMath::saturatedAdd);
  }

  /** What the nodes can take within max-fullness once they are on target. */
  public long roomBytes() {
    return groups.stream()
        .flatMap(group -> group.plan().nodes().stream())
        .filter(node -> !node.usage().drained())
        .mapToLong(node -> Math.max(0, node.usageOnTarget().roomBytes()))
        .reduce(0, LongMath::saturatedAdd);
  }

  public ImmutableList<String> notes() {
    ImmutableList.Builder<String> notes =
        ImmutableList.<String>builder().addAll(leftOutNotes(listing));
    if (leavingBytes() > 0) {
      notes.add(
          "The targets do not include the "
              + Figures.size(leavingBytes())
              + " on decommissioning nodes. Unless copied already, that must go to the others, and "
              + (leavingBytes() <= roomBytes() ? "fits" : "does not fit")
              + " in their "
              + Figures.size(roomBytes())
              + " of room within max-fullness.");
    }
    return notes.build();
  }

  /** Names the nodes that are left out, grouped by the reason. */
  public static ImmutableList<String> leftOutNotes(NodeListing listing) {
    NodeNames names = listing.names();
    Map<NodeState, List<String>> byReason = new EnumMap<>(NodeState.class);
    for (ClusterNode node : listing.leftOut()) {
      byReason
          .computeIfAbsent(node.state(), unused -> new ArrayList<>())
          .add(quote(names.of(node)));
    }
    ImmutableList.Builder<String> notes = ImmutableList.builder();
    if (!byReason.isEmpty()) {
      notes.add(
          byReason.entrySet().stream()
              .map(
                  entry ->
                      Figures.word(entry.getKey()).replace('-', ' ')
                          + ": "
                          + UserText.some(entry.getValue()))
              .collect(
                  joining(
                      "; ",
                      Figures.count(listing.leftOut().size(), "node") + " left out (",
                      ").")));
    }
    return notes.addAll(listing.gaps()).build();
  }
}
