package io.hdfsentropy.core.moves;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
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
 * One source's candidates for moving: the coldest of its fullest disks first, and the kept ones
 * last. The NameNode lists a run of blocks from a random starting point, which in production lies
 * within one disk.
 */
final class ReplicaFeed {

  /** After this many listings that led to no move, the node has nothing left to give. */
  private static final int MAX_FRUITLESS_LISTINGS = 4;

  /** After this many of those, the cold replicas cannot move, and the others are offered too. */
  private static final int MAX_FRUITLESS_COLD_LISTINGS = 2;

  /** Half of all runs hold no cold replica, so a listing is tried this often. */
  private static final int TRIES_FOR_A_COLD_RUN = 4;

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
  private final ReplicaAges ages;
  private final Map<String, DiskQueue> disks = new HashMap<>();
  private @Nullable DiskQueue offered;
  private int fruitlessListings;
  private int fruitlessSearches;
  private boolean isFirstUse = true;

  ReplicaFeed(MoveScheduler scheduler, NodeStorage source, long blockBytes, ReplicaAges ages) {
    this.scheduler = scheduler;
    this.source = source;
    this.blockBytes = blockBytes;
    this.minBlockBytes = source.usage().drained() ? 1 : scheduler.limits.minBlockBytes();
    this.ages = ages;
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
      int fruitless = fruitlessListings++;
      add(
          list(
              LongMath.saturatedMultiply(listingBytes, LongMath.pow(LISTING_GROWTH, fruitless)),
              fruitless));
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
      add(list(listingBytes, /* fruitless= */ 0));
    }
  }

  /** Lists the replicas to offer after so many fruitless listings. A drained node offers all. */
  private ListMultimap<String, Replica> list(long bytes, int fruitless) throws IOException {
    for (int tries = 1; ; tries++) {
      ListMultimap<String, Replica> listing =
          ArrayListMultimap.create(scheduler.cluster.list(source, bytes, minBlockBytes));
      if (listing.isEmpty()
          || source.usage().drained()
          || fruitless == MAX_FRUITLESS_LISTINGS - 1) {
        return listing;
      }
      ages.learnFrom(listing.values());
      boolean wantsCold = fruitless < MAX_FRUITLESS_COLD_LISTINGS;
      listing.values().removeIf(replica -> wantsCold ? !ages.isCold(replica) : replica.isKept());
      if (!listing.isEmpty() || fruitless > 0 || tries == TRIES_FOR_A_COLD_RUN) {
        return listing;
      }
    }
  }

  /** A disk that still has candidates gets no more, which bounds the memory. */
  private void add(ListMultimap<String, Replica> byStorage) {
    disks.forEach(
        (id, disk) -> {
          if (disk.candidates.isEmpty()) {
            byStorage.get(id).stream().sorted(ages.coldestFirst()).forEach(disk.candidates::add);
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
