package io.hdfsentropy.core.health;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Comparator.comparing;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The disks that the balancer empties: those that are drained, and perhaps some that are failing.
 */
public final class DisksToEmpty {
  /** More failures at once point to a common cause, which moving blocks would not mend. */
  private static final double MAX_AUTOMATIC_SHARE = 0.01;

  /** One disk of one node. */
  public static final class Entry {
    public final ClusterNode node;
    public final Disk disk;
    public final MeasuredDisk measured;

    private Entry(ClusterNode node, Disk disk, MeasuredDisk measured) {
      this.node = node;
      this.disk = disk;
      this.measured = measured;
    }

    /** Names the disk in a message. */
    public String name() {
      return quote(measured.directory()) + " on " + quote(node.host());
    }
  }

  /** The sickest come first. */
  public final ImmutableList<Entry> chosen;

  /** The failing disks that the setting or the limit leaves to the operator. */
  public final ImmutableList<Entry> leftOut;

  /** The disks that would be emptied if their nodes might give replicas up. */
  public final ImmutableList<Entry> outOfReach;

  /** Emptied disks count towards the limit until they are pulled or resumed. */
  public DisksToEmpty(
      Collection<ClusterNode> nodes,
      Map<String, MeasuredNode> measured,
      boolean takesFailingDisks,
      Predicate<String> mayGive) {
    List<Entry> leaving = new ArrayList<>();
    for (ClusterNode node : nodes) {
      MeasuredNode own = measured.get(node.id());
      for (Disk disk : node.disks()) {
        if (own != null && own.healthOf(disk.id()).isLeaving()) {
          leaving.add(new Entry(node, disk, own.disks.get(own.indexOf(disk.id()))));
        }
      }
    }
    // The emptiest are those that an earlier run has begun with, so the choice stays the same.
    leaving.sort(
        comparing((Entry entry) -> !entry.measured.health().drained())
            .thenComparingLong(entry -> entry.disk.usedBytes())
            .thenComparing(entry -> entry.disk.id()));
    long drained = leaving.stream().filter(entry -> entry.measured.health().drained()).count();
    long allDisks = nodes.stream().mapToLong(node -> node.disks().size()).sum();
    long limit = takesFailingDisks ? Math.max(1, (long) (MAX_AUTOMATIC_SHARE * allDisks)) : 0;
    int count = (int) Math.min(leaving.size(), Math.max(drained, limit));
    List<Entry> wanted =
        ImmutableList.sortedCopyOf(
            comparing((Entry entry) -> entry.measured.health().condition()).reversed(),
            leaving.subList(0, count));
    chosen =
        wanted.stream().filter(entry -> mayGive.test(entry.node.id())).collect(toImmutableList());
    outOfReach =
        wanted.stream().filter(entry -> !mayGive.test(entry.node.id())).collect(toImmutableList());
    leftOut = ImmutableList.copyOf(leaving.subList(count, leaving.size()));
  }
}
