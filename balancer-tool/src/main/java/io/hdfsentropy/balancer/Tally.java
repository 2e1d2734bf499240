package io.hdfsentropy.balancer;

import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import com.google.common.util.concurrent.AtomicLongMap;
import java.util.concurrent.atomic.LongAdder;

/** What has moved in one nameservice, and what has not. */
final class Tally {
  /** Keeps memory independent of the cluster's size. Past it, counts stop and pins are retried. */
  private static final int MAX_REMEMBERED_PER_REASON = 200_000;

  /** The sums over all runs of the process, for any thread to read. */
  static final class Totals {
    final LongAdder blocks = new LongAdder();
    final LongAdder bytes = new LongAdder();
    final AtomicLongMap<Skip> skips = AtomicLongMap.create();
  }

  private final Totals totals;
  private final SetMultimap<Skip, Object> skipped =
      MultimapBuilder.enumKeys(Skip.class).hashSetValues().build();
  private long blocks;
  private long bytes;
  private boolean passMetTrouble;

  Tally(Totals totals) {
    this.totals = totals;
  }

  long blocks() {
    return blocks;
  }

  long bytes() {
    return bytes;
  }

  void moved(Replica replica) {
    blocks++;
    bytes += replica.bytes();
    totals.blocks.increment();
    totals.bytes.add(replica.bytes());
    skipped.remove(Skip.FAILED, replica.key());
    skipped.remove(Skip.REFUSED, replica.key());
  }

  /** The same thing counts once, however often it is listed. */
  void skip(Skip reason, Object what) {
    passMetTrouble |= reason.mayPass();
    if (skipped.get(reason).size() < MAX_REMEMBERED_PER_REASON && skipped.put(reason, what)) {
      totals.skips.incrementAndGet(reason);
    }
  }

  boolean isPinned(Replica replica) {
    return skipped.containsEntry(Skip.PINNED, replica.key());
  }

  void beginPass() {
    skipped.keySet().removeIf(reason -> reason.scope == Skip.Scope.PASS);
    passMetTrouble = false;
  }

  boolean hasPassMetTrouble() {
    return passMetTrouble;
  }

  Multiset<Skip> skips() {
    return skipped.keys();
  }
}
