package io.hdfsentropy.balancer;

import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.math.LongMath;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.server.protocol.BlocksWithLocations.BlockWithLocations;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One source's candidates for moving, those of its fullest disks first. The NameNode lists a run of
 * blocks from a random starting point, which in production lies within one disk.
 */
final class ReplicaFeed {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaFeed.class);

  /** After this many listings that led to no move, the node has nothing left to give. */
  private static final int MAX_FRUITLESS_LISTINGS = 4;

  /** A listing can miss a whole storage, so each retry asks for more. */
  private static final int LISTING_GROWTH = 4;

  /** With this many listings for each disk, a search misses a lone full disk once in twenty. */
  private static final int SEARCHES_PER_DISK = 3;

  private static final class Disk {
    final long capacityBytes;
    final Deque<Replica> candidates = new ArrayDeque<>();
    long takenBytes;

    Disk(StorageReport report) {
      this.capacityBytes = report.getCapacity();
      this.takenBytes = capacityBytes - report.getRemaining();
    }

    double fullness() {
      return (double) takenBytes / Math.max(1, capacityBytes);
    }
  }

  private final PassContext pass;
  private final DatanodeInfo source;
  private final StorageType type;
  private final long minBlockBytes;
  private final Map<String, Disk> disks = new HashMap<>();
  private @Nullable Disk offered;
  private int fruitlessListings;
  private int fruitlessSearches;
  private boolean isFirstUse = true;

  ReplicaFeed(PassContext pass, DatanodeInfo source, StorageType type, long minBlockBytes) {
    this.pass = pass;
    this.source = source;
    this.type = type;
    this.minBlockBytes = minBlockBytes;
    for (StorageReport report : pass.snapshot.storagesOf(source)) {
      if (report.getStorage().getStorageType() == type) {
        disks.put(report.getStorage().getStorageID(), new Disk(report));
      }
    }
  }

  /** The caller removes those that it has dealt with. Empty once the source is exhausted. */
  Collection<Replica> candidates() throws InterruptedIOException {
    try {
      refill();
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException e) {
      LOG.warn("Could not list the blocks of {}: {}", source, e.toString());
      pass.tally.skip(Skip.LISTING_FAILED, source);
      fruitlessListings = MAX_FRUITLESS_LISTINGS;
      fruitlessSearches = Integer.MAX_VALUE;
    }
    isFirstUse = false;
    offered = fullestWithCandidates().orElse(null);
    return offered == null ? new ArrayDeque<>() : offered.candidates;
  }

  /** The replica is one of the last candidates, and is about to move. */
  void took(Replica replica) {
    Disk disk = requireNonNull(offered);
    fruitlessListings = 0;
    fruitlessSearches = isAmongTheFuller(disk) ? 0 : fruitlessSearches;
    disk.takenBytes -= replica.storedBytes();
  }

  private void refill() throws IOException {
    long listingBytes = pass.job.limits.maxListingBytes;
    while (!fullestWithCandidates().isPresent() && fruitlessListings < MAX_FRUITLESS_LISTINGS) {
      add(
          list(
              LongMath.saturatedMultiply(
                  listingBytes, LongMath.pow(LISTING_GROWTH, fruitlessListings++)),
              minBlockBytes));
    }
    if (!fullestWithCandidates().isPresent() && isFirstUse) {
      boolean hasSmallBlocks = !list(minBlockBytes, /* minBytes= */ 1).isEmpty();
      pass.tally.skip(hasSmallBlocks ? Skip.TOO_SMALL : Skip.NOT_LISTED, source);
    }
    while (fruitlessSearches < SEARCHES_PER_DISK * disks.size()
        && fullestWithCandidates().filter(disk -> !isAmongTheFuller(disk)).isPresent()) {
      fruitlessSearches++;
      add(list(listingBytes, minBlockBytes));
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

  private Optional<Disk> fullestWithCandidates() {
    return disks.values().stream()
        .filter(disk -> !disk.candidates.isEmpty())
        .max(comparingDouble(Disk::fullness));
  }

  /** Within a block of the mean, so that disks that are even cost no further listings. */
  private boolean isAmongTheFuller(Disk disk) {
    double mean = disks.values().stream().mapToDouble(Disk::fullness).average().orElse(0);
    return disk.takenBytes + pass.snapshot.blockBytes() >= mean * disk.capacityBytes;
  }

  private ListMultimap<String, Replica> list(long bytes, long minBytes) throws IOException {
    ListMultimap<String, Replica> byStorage = ArrayListMultimap.create();
    for (BlockWithLocations listed :
        ReleaseBridge.getBlocks(
            pass.lock.connector, source, type, bytes, minBytes, pass.job.hotBlockMillis)) {
      int position = Arrays.asList(listed.getDatanodeUuids()).indexOf(source.getDatanodeUuid());
      Replica.of(listed, source, type, pass.snapshot.nodes())
          .ifPresent(replica -> byStorage.put(listed.getStorageIDs()[position], replica));
    }
    return byStorage;
  }
}
