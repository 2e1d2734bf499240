package io.hdfsentropy.monitor.recovery;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.util.Time;

/**
 * The copies and decodes that the monitor has ordered, and what their fate says about the nodes.
 */
final class CopiesInFlight {
  private static final long UNFINISHED = Long.MAX_VALUE;

  /**
   * A copy should take two heartbeats. DataNodes do not report failures, and Hadoop's own timeout
   * would tie up a healthy node for five to ten minutes.
   */
  private static final int HEARTBEATS_UNTIL_OVERDUE = 20;

  /** The next heartbeat should fetch an order. */
  private static final int HEARTBEATS_UNTIL_STALLED = 3;

  /** Where heartbeats are very frequent, a short pause of a DataNode is no stall. */
  private static final long MIN_STALLED_MILLIS = 3_000;

  /** A copy that was given up is remembered for as long as Hadoop would have waited for it. */
  private static final int OVERDUE_TIMES_UNTIL_FORGOTTEN = 5;

  private static final int MAX_REMEMBERED_BLOCKS = 100_000;
  private static final Duration MEMORY = Duration.ofHours(1);

  static final class Copy {
    final BlockInfo block;
    final Route route;
    private final boolean isRetry;
    private final long orderedAtMillis = Time.monotonicNow();
    private long finishedAtMillis = UNFINISHED;
    private boolean wasFoundStalled;
    private boolean wasFoundOverdue;
    private boolean isGivenUp;

    /** Whether a node that it cannot do without has fallen silent. A decode has spare sources. */
    private boolean isCutOff;

    private Copy(BlockInfo block, Route route, boolean isRetry) {
      this.block = block;
      this.route = route;
      this.isRetry = isRetry;
    }

    /** Notes that the NameNode no longer expects the copy. It still counts against its route. */
    void giveUp() {
      isGivenUp = true;
    }
  }

  private final long overdueMillis;
  private final long stalledMillis;
  private final long heartbeatMillis;
  private final AtomicLong decodesOrdered = new AtomicLong();
  private final List<Copy> copies = new ArrayList<>();
  private final Cache<BlockInfo, Copy> lastCopies =
      CacheBuilder.newBuilder().maximumSize(MAX_REMEMBERED_BLOCKS).expireAfterWrite(MEMORY).build();
  private final Map<DatanodeDescriptor, NodeCopies> byNode = new HashMap<>();
  private final Set<DatanodeDescriptor> withNewOrders = new HashSet<>();
  private final Set<Route> stuck = new HashSet<>();

  /** For each source, when the latest of its finished copies was ordered. */
  private final Map<DatanodeDescriptor, Long> lastServedMillis = new WeakHashMap<>();

  private final Map<DatanodeDescriptor, Long> suspectUntilMillis = new HashMap<>();

  private long updatedAtMillis;

  CopiesInFlight(Duration heartbeat) {
    heartbeatMillis = heartbeat.toMillis();
    overdueMillis = heartbeat.toMillis() * HEARTBEATS_UNTIL_OVERDUE;
    stalledMillis = Math.max(MIN_STALLED_MILLIS, heartbeat.toMillis() * HEARTBEATS_UNTIL_STALLED);
  }

  void add(BlockInfo block, Route route, boolean isRetry) {
    Copy copy = new Copy(block, route, isRetry);
    copies.add(copy);
    lastCopies.put(block, copy);
    if (route.isDecode()) {
      decodesOrdered.incrementAndGet();
    }
  }

  long decodesOrdered() {
    return decodesOrdered.get();
  }

  synchronized void update(
      BiPredicate<BlockInfo, DatanodeDescriptor> isPending,
      Predicate<DatanodeDescriptor> isResponsive) {
    byNode.clear();
    withNewOrders.clear();
    stuck.clear();
    long now = Time.monotonicNow();
    updatedAtMillis = now;
    copies.removeIf(copy -> isOver(copy, now, isResponsive));
    suspectUntilMillis.values().removeIf(until -> until < now);
    for (Copy copy : copies) {
      if (copy.finishedAtMillis == UNFINISHED
          && !copy.isGivenUp
          && copy.route.targets().stream()
              .noneMatch(target -> isPending.test(copy.block, target))) {
        copy.finishedAtMillis = now;
        lastServedMillis.merge(copy.route.sender(), copy.orderedAtMillis, Math::max);
      }
      boolean wasCutOff = copy.isCutOff;
      copy.isCutOff =
          !Iterables.all(
              copy.route.isDecode() ? ImmutableList.of(copy.route.sender()) : copy.route.nodes(),
              isResponsive::test);
      // A slow copy that had to be left running may now be queued again after all.
      copy.wasFoundOverdue &= copy.isGivenUp || wasCutOff || !copy.isCutOff;
      // A copy that is cut off must not tie up its other node.
      if (!copy.isCutOff || copy.route.isDecode()) {
        count(copy, now);
      }
    }
  }

  /**
   * Whether the counts allow for the node's last heartbeat. If the rounds have stopped, there is no
   * use in waiting for that.
   */
  synchronized boolean isUpToDateWith(DatanodeDescriptor node) {
    return node.getLastUpdateMonotonic() < updatedAtMillis
        || Time.monotonicNow() - updatedAtMillis > stalledMillis;
  }

  /** The result does not change; the next round makes another. */
  synchronized NodeCopies on(DatanodeDescriptor node) {
    NodeCopies known = byNode.get(node);
    return known == null ? new NodeCopies() : known;
  }

  /**
   * Returns the sources that have left an order unfetched for too long, and makes them suspect for
   * a while. Each order is reported only once.
   */
  Set<DatanodeDescriptor> findStalledSources(
      ToIntFunction<DatanodeDescriptor> waitingOrders, long sinceMillis) {
    long now = Time.monotonicNow();
    Set<DatanodeDescriptor> stalled = new HashSet<>();
    Multiset<DatanodeDescriptor> later = HashMultiset.create();
    // A source fetches its orders in turn, so those that still wait are its latest.
    for (Copy copy : Lists.reverse(copies)) {
      DatanodeDescriptor source = copy.route.sender();
      int ordersSince = later.add(source, 1);
      if (copy.finishedAtMillis == UNFINISHED
          && !copy.wasFoundStalled
          && now - Math.max(sinceMillis, copy.orderedAtMillis) > stalledMillis
          && waitingOrders.applyAsInt(source) > ordersSince) {
        copy.wasFoundStalled = true;
        stalled.add(source);
        suspectUntilMillis.put(source, now + overdueMillis);
      }
    }
    return stalled;
  }

  /**
   * Returns each overdue copy once, but no retry that is merely slow, so a slow block is sent only
   * twice.
   */
  List<Copy> findOverdue(long sinceMillis) {
    long now = Time.monotonicNow();
    List<Copy> overdue = new ArrayList<>();
    for (Copy copy : copies) {
      if (copy.finishedAtMillis == UNFINISHED
          && (!copy.isRetry || copy.isCutOff)
          && !copy.wasFoundOverdue
          && now - Math.max(sinceMillis, copy.orderedAtMillis) > patienceFor(copy)) {
        copy.wasFoundOverdue = true;
        overdue.add(copy);
      }
    }
    return overdue;
  }

  /** Forgets orders that no DataNode has heard of, which are therefore no failed copies. */
  void forgetWithdrawn(DatanodeDescriptor source, List<BlockInfo> blocks) {
    Set<BlockInfo> withdrawn = new HashSet<>(blocks);
    copies.removeIf(copy -> copy.route.sender().equals(source) && withdrawn.contains(copy.block));
    lastCopies.invalidateAll(blocks);
  }

  /** Whether the source has been given an order since its last heartbeat. */
  boolean hasNewOrders(DatanodeDescriptor source) {
    return withNewOrders.contains(source);
  }

  /** Whether the node seems unable to send. */
  boolean isSuspect(DatanodeDescriptor source) {
    return suspectUntilMillis.containsKey(source);
  }

  /** Whether a copy between these nodes is overdue. */
  boolean isStuck(Route route) {
    return stuck.contains(route);
  }

  Optional<Route> lastRouteOf(BlockInfo block) {
    return Optional.ofNullable(lastCopies.getIfPresent(block)).map(copy -> copy.route);
  }

  /** Whether the block's last copy was itself a retry. */
  boolean hasFailedBefore(BlockInfo block) {
    Copy last = lastCopies.getIfPresent(block);
    return last != null && last.isRetry;
  }

  /** A copy that is cut off is over once its block has been queued again, if it can be. */
  private boolean isOver(Copy copy, long now, Predicate<DatanodeDescriptor> isResponsive) {
    if (copy.isGivenUp
        && now - copy.orderedAtMillis > OVERDUE_TIMES_UNTIL_FORGOTTEN * overdueMillis) {
      return true;
    }
    if (!copy.route.isDecode() && copy.isCutOff && copy.wasFoundOverdue) {
      return true;
    }
    return copy.finishedAtMillis != UNFINISHED
        && Iterables.all(
            copy.route.servers(),
            node ->
                copy.finishedAtMillis < node.getLastUpdateMonotonic() || !isResponsive.test(node));
  }

  private long patienceFor(Copy copy) {
    return copy.isCutOff ? stalledMillis : (long) (overdueMillis * copy.route.slowness());
  }

  private void count(Copy copy, long now) {
    Route route = copy.route;
    if (copy.finishedAtMillis == UNFINISHED) {
      if (now - copy.orderedAtMillis > patienceFor(copy)) {
        stuck.add(route);
        // If a later copy has arrived, the fault is more likely another node's.
        if (lastServedMillis.getOrDefault(route.sender(), Long.MIN_VALUE) < copy.orderedAtMillis) {
          suspectUntilMillis.putIfAbsent(route.sender(), now);
        }
        return;
      }
      countAsRunning(copy, now);
    }
    for (DatanodeDescriptor node : route.servers()) {
      long heartbeatAtMillis = node.getLastUpdateMonotonic();
      if (copy.orderedAtMillis <= heartbeatAtMillis && heartbeatAtMillis <= copy.finishedAtMillis) {
        countsOf(node).inLastHeartbeat++;
      }
    }
  }

  private void countAsRunning(Copy copy, long now) {
    Route route = copy.route;
    boolean hasStarted = copy.orderedAtMillis <= route.sender().getLastUpdateMonotonic();
    route.targets().forEach(target -> countsOf(target).add(1, route.isDecode(), hasStarted));
    for (DatanodeDescriptor source : route.sources()) {
      countsOf(source).add(route.weightOfARead(), route.isDecode(), hasStarted);
      if (route.isDecode() && now - copy.orderedAtMillis > heartbeatMillis) {
        countsOf(source).longReads += route.weightOfARead();
      }
    }
    if (!hasStarted) {
      withNewOrders.add(route.sender());
    } else if (route.isDecode()) {
      countsOf(route.sender()).decoderStreams += route.streamsOfDecoder();
    }
  }

  private NodeCopies countsOf(DatanodeDescriptor node) {
    return byNode.computeIfAbsent(node, key -> new NodeCopies());
  }
}
