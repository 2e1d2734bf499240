package io.hdfsentropy.core.moves;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ListMultimap;
import com.google.common.math.LongMath;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.Replica;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One source's candidates for moving, those of its fullest disks first. The NameNode lists a run of
 * blocks from a random starting point, which in production lies within one disk.
 */
final class ReplicaFeed {

  /** After this many listings that led to no move, the node has nothing left to give. */
  private static final int MAX_FRUITLESS_LISTINGS = 4;

  /** A listing can miss a whole storage, so each retry asks for more. */
  private static final int LISTING_GROWTH = 4;

  /** With this many listings for each disk, a search misses a lone full disk once in twenty. */
  private static final int SEARCHES_PER_DISK = 3;

  private static final class DiskQueue {
    final long capacityBytes;
    final Deque<Replica> candidates = new ArrayDeque<>();
    long takenBytes;

    DiskQueue(Disk disk) {
      this.capacityBytes = disk.capacityBytes();
      this.takenBytes = capacityBytes - disk.remainingBytes();
    }

    double fullness() {
      return (double) takenBytes / Math.max(1, capacityBytes);
    }
  }

  private final MoveScheduler scheduler;
  private final NodeStorage source;
  private final long blockBytes;
  private final long minBlockBytes;
  private final Map<String, DiskQueue> disks = new HashMap<>();
  private @Nullable DiskQueue offered;
  private int fruitlessListings;
  private int fruitlessSearches;
  private boolean isFirstUse = true;

  ReplicaFeed(MoveScheduler scheduler, NodeStorage source, long blockBytes, long minBlockBytes) {
    this.scheduler = scheduler;
    this.source = source;
    this.blockBytes = blockBytes;
    this.minBlockBytes = minBlockBytes;
    source.disks().forEach(disk -> disks.put(disk.id(), new DiskQueue(disk)));
  }

  /** Returns one disk's candidates, or none once exhausted. The caller removes those it uses. */
  Collection<Replica> candidates() throws InterruptedIOException {
    try {
      refill();
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException e) {
      scheduler.stats.skip(SkipReason.LISTING_FAILED, source.node().id());
      fruitlessListings = MAX_FRUITLESS_LISTINGS;
      fruitlessSearches = Integer.MAX_VALUE;
    }
    isFirstUse = false;
    offered = fullestWithCandidates().orElse(null);
    return offered == null ? new ArrayDeque<>() : offered.candidates;
  }

  /** Notes that a replica from the latest candidates is about to move. */
  void took(Replica replica) {
    DiskQueue disk = requireNonNull(offered);
    fruitlessListings = 0;
    fruitlessSearches = isAmongTheFuller(disk) ? 0 : fruitlessSearches;
    disk.takenBytes -= replica.storedBytes();
  }

  private void refill() throws IOException {
    long listingBytes = scheduler.limits.maxListingBytes();
    while (!fullestWithCandidates().isPresent() && fruitlessListings < MAX_FRUITLESS_LISTINGS) {
      add(
          scheduler.cluster.list(
              source,
              LongMath.saturatedMultiply(
                  listingBytes, LongMath.pow(LISTING_GROWTH, fruitlessListings++)),
              minBlockBytes));
    }
    if (!fullestWithCandidates().isPresent() && isFirstUse) {
      boolean hasSmallBlocks =
          !scheduler.cluster.list(source, minBlockBytes, /* minBlockBytes= */ 1).isEmpty();
      scheduler.stats.skip(
          hasSmallBlocks ? SkipReason.TOO_SMALL : SkipReason.NOT_LISTED, source.node().id());
    }
    while (fruitlessSearches < SEARCHES_PER_DISK * disks.size()
        && fullestWithCandidates().filter(disk -> !isAmongTheFuller(disk)).isPresent()) {
      fruitlessSearches++;
      add(scheduler.cluster.list(source, listingBytes, minBlockBytes));
    }
  }

  /** A disk that still has candidates gets no more, which bounds the memory. */
  private void add(ListMultimap<String, Replica> byStorage) {
    disks.forEach(
        (id, disk) -> {
          if (disk.candidates.isEmpty()) {
            disk.candidates.addAll(byStorage.get(id));
          }
        });
  }

  private Optional<DiskQueue> fullestWithCandidates() {
    return disks.values().stream()
        .filter(disk -> !disk.candidates.isEmpty())
        .max(comparingDouble(DiskQueue::fullness));
  }

  /** Allows a block less than the mean, so that evenly filled disks cost no further listings. */
  private boolean isAmongTheFuller(DiskQueue disk) {
    double mean = disks.values().stream().mapToDouble(DiskQueue::fullness).average().orElse(0);
    return disk.takenBytes + blockBytes >= mean * disk.capacityBytes;
  }
}
