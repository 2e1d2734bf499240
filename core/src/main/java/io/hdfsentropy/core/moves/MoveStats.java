package io.hdfsentropy.core.moves;

import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import com.google.common.util.concurrent.AtomicLongMap;
import io.hdfsentropy.core.model.Replica;
import java.util.concurrent.atomic.LongAdder;

/** What has moved in one nameservice, and what has not. */
public final class MoveStats {
  /** Bounds the memory. Past it, skips go uncounted and pinned replicas are tried again. */
  private static final int MAX_REMEMBERED_PER_REASON = 200_000;

  /** The sums over all runs of the process, for any thread to read. */
  public static final class Totals {
    public final LongAdder blocks = new LongAdder();
    public final LongAdder bytes = new LongAdder();
    public final AtomicLongMap<SkipReason> skips = AtomicLongMap.create();
  }

  private final Totals totals;
  private final SetMultimap<SkipReason, Object> skipped =
      MultimapBuilder.enumKeys(SkipReason.class).hashSetValues().build();
  private long blocks;
  private long bytes;
  private boolean iterationMetTrouble;

  public MoveStats(Totals totals) {
    this.totals = totals;
  }

  public long blocks() {
    return blocks;
  }

  public long bytes() {
    return bytes;
  }

  void moved(Replica replica) {
    blocks++;
    bytes += replica.bytes();
    totals.blocks.increment();
    totals.bytes.add(replica.bytes());
    skipped.remove(SkipReason.FAILED, replica.key());
    skipped.remove(SkipReason.REFUSED, replica.key());
  }

  /** Counts a skipped replica or node once per reason, however often it is listed. */
  void skip(SkipReason reason, Object what) {
    iterationMetTrouble |= reason.isTemporary();
    if (skipped.get(reason).size() < MAX_REMEMBERED_PER_REASON && skipped.put(reason, what)) {
      totals.skips.incrementAndGet(reason);
    }
  }

  boolean isPinned(Replica replica) {
    return skipped.containsEntry(SkipReason.PINNED, replica.key());
  }

  void beginIteration() {
    skipped.keySet().removeIf(reason -> reason.scope == SkipReason.Scope.ITERATION);
    iterationMetTrouble = false;
  }

  boolean hasIterationMetTrouble() {
    return iterationMetTrouble;
  }

  public Multiset<SkipReason> skips() {
    return skipped.keys();
  }
}
