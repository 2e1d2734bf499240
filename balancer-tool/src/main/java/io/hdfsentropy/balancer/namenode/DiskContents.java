package io.hdfsentropy.balancer.namenode;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.health.DisksToEmpty;
import io.hdfsentropy.core.moves.LeavingReplica;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.DiskBlocks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/** What one nameservice has on one disk. */
public final class DiskContents {
  /** Empty if the NameNode does not know, or has no monitor that could say. */
  public final OptionalInt blocks;

  private final List<LeavingReplica> mostUrgent = new ArrayList<>();
  private final Multiset<DiskBlocks.Hindrance> hindered = HashMultiset.create();
  private long movableBytes;
  private int movableCount;

  /**
   * Goes through the whole disk, since its last block may be a sole replica, but keeps only so
   * many.
   */
  public DiskContents(
      Nameservice nameservice, DisksToEmpty.Entry disk, int maxKept, BooleanSupplier mustStop)
      throws IOException {
    OptionalInt count = count(nameservice, disk);
    OptionalLong from = OptionalLong.empty();
    // A block report reorders the NameNode's list, so that a walk could go round for ever.
    for (long left = count.orElse(0); left > 0 && !mustStop.getAsBoolean(); ) {
      DiskBlocks stretch = nameservice.blocksOn(disk, AdminProtocol.MAX_DISK_BLOCKS, from);
      add(stretch, maxKept);
      count = stretch.count;
      from = stretch.next;
      left = from.isPresent() ? left - AdminProtocol.MAX_DISK_BLOCKS : 0;
    }
    this.blocks = count;
  }

  public static OptionalInt count(Nameservice nameservice, DisksToEmpty.Entry disk)
      throws IOException {
    return nameservice.blocksOn(disk, 0, OptionalLong.empty()).count;
  }

  /** The most urgent of the replicas that can be moved. */
  public List<LeavingReplica> movable() {
    return Collections.unmodifiableList(mostUrgent);
  }

  public long movableBytes() {
    return movableBytes;
  }

  public ImmutableMultiset<DiskBlocks.Hindrance> hindered() {
    return ImmutableMultiset.copyOf(hindered);
  }

  /** False if the NameNode could not say, or the walk lost its place as blocks were deleted. */
  public boolean isComplete() {
    return blocks.isPresent() && movableCount + hindered.size() >= blocks.getAsInt();
  }

  /** The blocks that the NameNode will not remove by itself. */
  public int staying() {
    return blocks.orElse(0)
        - hindered.count(DiskBlocks.Hindrance.AWAITS_DELETION)
        - hindered.count(DiskBlocks.Hindrance.CORRUPT);
  }

  private void add(DiskBlocks stretch, int maxKept) {
    mostUrgent.addAll(stretch.movable);
    mostUrgent.sort(LeavingReplica.MOST_URGENT_FIRST);
    mostUrgent.subList(Math.min(maxKept, mostUrgent.size()), mostUrgent.size()).clear();
    hindered.addAll(stretch.hindered);
    movableCount += stretch.movable.size();
    movableBytes += stretch.movable.stream().mapToLong(each -> each.replica().bytes()).sum();
  }
}
