package io.hdfsentropy.core.measure;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import io.hdfsentropy.core.model.Disk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What one DataNode has measured of its disks and its network link. */
public final class MeasuredNode {
  /** From 10 Mb/s to 10 Tb/s, in bytes a second. */
  public static final Range<Double> PLAUSIBLE_LINKS = Range.closed(1.25e6, 1.25e12);

  /** The figures of several disks together. */
  public static final class Total {
    public final double bytesPerSecond;
    public final double reliability;

    private Total(double bytesPerSecond, double reliability) {
      this.bytesPerSecond = bytesPerSecond;
      this.reliability = reliability;
    }
  }

  public final ImmutableList<MeasuredDisk> disks;
  public final OptionalDouble linkBytesPerSecond;

  /** The disks that are sick or drained. Nearly every node has none. */
  public final ImmutableList<MeasuredDisk> avoidedDisks;

  private final ImmutableMap<String, Integer> indexById;

  /** For each disk, the index of the first one that it shares hardware with, or else its own. */
  private final int[] groups;

  /** Every view of the cluster asks for the same total again, each second on thousands of nodes. */
  private volatile Map.@Nullable Entry<List<String>, Optional<Total>> lastTotal;

  /** No two disks may have the same ID. */
  public MeasuredNode(List<MeasuredDisk> disks, OptionalDouble linkBytesPerSecond) {
    this.disks = ImmutableList.copyOf(disks);
    this.linkBytesPerSecond = linkBytesPerSecond;
    ImmutableMap.Builder<String, Integer> index = ImmutableMap.builder();
    for (int i = 0; i < disks.size(); i++) {
      index.put(disks.get(i).id(), i);
    }
    this.indexById = index.buildOrThrow();
    this.groups = groupsOf(disks);
    this.avoidedDisks =
        disks.stream().filter(disk -> disk.health().isAvoided()).collect(toImmutableList());
  }

  /** Returns the disk's position in {@link #disks}; -1 if the node has not reported it. */
  public int indexOf(String diskId) {
    return indexById.getOrDefault(diskId, -1);
  }

  /** A disk that the node has not reported counts as well. */
  public DiskHealth healthOf(@Nullable String diskId) {
    for (int i = 0; i < avoidedDisks.size(); i++) {
      if (avoidedDisks.get(i).id().equals(diskId)) {
        return avoidedDisks.get(i).health();
      }
    }
    return DiskHealth.WELL;
  }

  /**
   * The part of these disks' rate that the remaining ones have; by their number if it is unknown.
   */
  public double partOfRate(List<Disk> remaining, List<Disk> all) {
    Optional<Total> part = addUp(Lists.transform(remaining, Disk::id));
    Optional<Total> whole = addUp(Lists.transform(all, Disk::id));
    return part.isPresent() && whole.isPresent()
        ? Math.min(1, part.get().bytesPerSecond / whole.get().bytesPerSecond)
        : (double) remaining.size() / all.size();
  }

  /** A number that is the same for all disks that share hardware: the index of the first. */
  public int groupOf(int index) {
    return groups[index];
  }

  public boolean isMeasuring() {
    return disks.stream().anyMatch(disk -> disk.state() == MeasuredDisk.State.MEASURING);
  }

  /**
   * Adds up these disks, with shared hardware counted once. Hardware without a rate is taken to be
   * like the rest. Empty if none has a rate.
   */
  public Optional<Total> totalOf(List<Disk> working) {
    List<String> ids = Lists.transform(working, Disk::id);
    Map.Entry<List<String>, Optional<Total>> known = lastTotal;
    if (known == null || !known.getKey().equals(ids)) {
      known = Maps.immutableEntry(ImmutableList.copyOf(ids), addUp(ids));
      lastTotal = known;
    }
    return known.getValue();
  }

  private Optional<Total> addUp(List<String> diskIds) {
    MeasuredDisk[] fastestOfGroup = new MeasuredDisk[disks.size()];
    int count = 0;
    boolean hasDeviceless = false;
    for (String id : diskIds) {
      int index = indexOf(id);
      if (index < 0) {
        count++;
      } else if (disks.get(index).state() == MeasuredDisk.State.NO_DEVICE) {
        hasDeviceless = true;
      } else {
        MeasuredDisk other = fastestOfGroup[groups[index]];
        count += other == null ? 1 : 0;
        if (other == null || disks.get(index).bytesPerSecond() > other.bytesPerSecond()) {
          fastestOfGroup[groups[index]] = disks.get(index);
        }
      }
    }
    // A pool such as ZFS's may hold any number of disks, so no guess at the total is safe.
    return hasDeviceless ? Optional.empty() : sum(fastestOfGroup, count);
  }

  private static Optional<Total> sum(@Nullable MeasuredDisk[] distinct, int count) {
    int measured = 0;
    double rate = 0;
    double unreliableRate = 0;
    for (MeasuredDisk disk : distinct) {
      if (disk != null && disk.isMeasured()) {
        measured++;
        rate += disk.bytesPerSecond();
        unreliableRate += disk.bytesPerSecond() * (1 - disk.reliability());
      }
    }
    return measured == 0
        ? Optional.empty()
        : Optional.of(new Total(rate / measured * count, 1 - unreliableRate / rate));
  }

  /** A volume that spans several disks joins the groups of all of them. */
  private static int[] groupsOf(List<MeasuredDisk> disks) {
    int[] groups = new int[disks.size()];
    Map<String, Integer> firstUser = new HashMap<>();
    for (int i = 0; i < groups.length; i++) {
      groups[i] = i;
      for (String device : disks.get(i).devices()) {
        Integer earlier = firstUser.putIfAbsent(device, i);
        if (earlier != null && groups[earlier] != groups[i]) {
          int kept = Math.min(groups[earlier], groups[i]);
          int joined = Math.max(groups[earlier], groups[i]);
          for (int j = 0; j <= i; j++) {
            groups[j] = groups[j] == joined ? kept : groups[j];
          }
        }
      }
    }
    return groups;
  }
}
