package io.hdfsentropy.balancer.report;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.hdfsentropy.balancer.namenode.DiskContents;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.DiskBlocks;
import io.hdfsentropy.support.settings.HadoopSettings;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** What the operator is told of the disks that are to be emptied. */
public final class DrainNotes {
  private DrainNotes() {}

  public static void printLeftOut(DisksToEmpty disks, BalancerOptions options, Console console) {
    if (!disks.outOfReach.isEmpty()) {
      console.line(
          "Warning: not emptied, as their nodes are out of service or may not give: "
              + UserText.some(Lists.transform(disks.outOfReach, DisksToEmpty.Entry::name)));
    }
    if (!disks.leftOut.isEmpty()) {
      console.line(
          "Warning: failing, but not emptied"
              + (options.drainsFailingDisks
                  ? ", since at most 1% of all disks are emptied unasked"
                  : "")
              + ": "
              + UserText.some(Lists.transform(disks.leftOut, DisksToEmpty.Entry::name))
              + ". To empty one, run hdfs entropy disks drain DIRECTORY on its host.");
    }
  }

  /** The contents are by nameservice. */
  public static String describe(DisksToEmpty.Entry disk, Map<URI, DiskContents> contents) {
    return disk.name()
        + ", which is "
        + disk.measured.health().words()
        + ": "
        + Figures.count(
            contents.values().stream().mapToLong(each -> each.blocks.orElse(0)).sum(), "block")
        + ", "
        + Figures.size(contents.values().stream().mapToLong(each -> each.movableBytes()).sum())
        + " to move";
  }

  /** Why the disk must not be pulled. Whatever is not known counts against it. */
  public static ImmutableList<String> obstacles(
      DiskHealth health, Map<URI, DiskContents> contents) {
    if (!health.isLeaving()) {
      return ImmutableList.of("its DataNode no longer reports it as drained or failing");
    }
    List<String> causes = new ArrayList<>();
    contents.forEach(
        (nameservice, each) -> {
          if (!each.blocks.isPresent()) {
            causes.add("no active monitor of " + nameservice + " knows what is on it");
          } else if (each.blocks.getAsInt() > 0) {
            causes.add(
                "it holds "
                    + Figures.count(each.blocks.getAsInt(), "block")
                    + " of "
                    + nameservice
                    + hindrances(each));
          }
        });
    if (!health.openReplicas().isPresent()) {
      causes.add("its DataNode cannot tell whether replicas are being written to it");
    } else if (health.openReplicas().getAsInt() > 0) {
      causes.add(
          "it holds "
              + Figures.count(health.openReplicas().getAsInt(), "replica")
              + " of files that are open for writing; run again when they are closed");
    }
    if (health.nameservices() > contents.size()) {
      causes.add(
          "its DataNode serves "
              + health.nameservices()
              + " nameservices, of which these settings name "
              + contents.size());
    }
    if (!health.writesAvoidIt()) {
      causes.add(
          "it still takes new blocks, since its DataNode does not run EntropyVolumePolicy, or only"
              + " observes");
    }
    return ImmutableList.copyOf(causes);
  }

  public static void printVerdicts(
      Map<DisksToEmpty.Entry, List<String>> obstacles,
      Map<String, MeasuredNode> nodes,
      BalancerOptions options,
      Console console) {
    Set<String> emptyIds =
        Maps.filterValues(obstacles, List::isEmpty).keySet().stream()
            .map(disk -> disk.disk.id())
            .collect(Collectors.toSet());
    obstacles.forEach(
        (disk, causes) ->
            console.line(
                causes.isEmpty()
                    ? disk.name()
                        + " is empty, "
                        + verdictOnEmpty(
                            disk, requireNonNull(nodes.get(disk.node.id())), emptyIds, options)
                    : "Do not pull " + disk.name() + " yet: " + String.join("; ", causes)));
  }

  private static String verdictOnEmpty(
      DisksToEmpty.Entry disk, MeasuredNode node, Set<String> emptyIds, BalancerOptions options) {
    List<MeasuredDisk> inUse =
        node.disks.stream()
            .filter(other -> !emptyIds.contains(other.id()))
            .collect(toImmutableList());
    List<String> sharers =
        inUse.stream()
            .filter(other -> !Collections.disjoint(other.devices(), disk.measured.devices()))
            .map(other -> quote(other.directory()))
            .collect(toImmutableList());
    if (!sharers.isEmpty()) {
      return "but its disk is still in use for " + UserText.some(sharers);
    }
    if (disk.node.disks().stream()
        .noneMatch(
            other ->
                other.storageType().equals(disk.disk.storageType())
                    && !node.healthOf(other.id()).isLeaving()
                    && other.remainingBytes()
                        > HadoopSettings.USUAL_VOLUME_MARGIN_BYTES + options.limits.blockBytes)) {
      return "but may still get a block that has nowhere else to go, as the node has no other "
          + disk.disk.storageType()
          + " directory with room; take it out of use at once";
    }
    boolean isUnsure =
        inUse.stream()
            .anyMatch(other -> other.devices().isEmpty() || disk.measured.devices().isEmpty());
    return "and can be pulled"
        + (isUnsure
            ? " unless another directory is on its disk, which the DataNode cannot tell"
            : "");
  }

  private static String hindrances(DiskContents contents) {
    StringJoiner text = new StringJoiner(", ", " (", ")").setEmptyValue("");
    contents.hindered().forEachEntry((why, count) -> text.add(count + " " + explain(why)));
    return text.toString();
  }

  private static String explain(DiskBlocks.Hindrance why) {
    switch (why) {
      case OPEN:
        return "of open files";
      case CORRUPT:
        return "corrupt, for HDFS to rebuild if it can";
      default:
        return "for the NameNode to delete, which it puts off after a failover until all holders"
            + " have sent a block report";
    }
  }
}
