package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Decides which queued blocks are tried in a round, and in what order. A block stays in Hadoop's
 * queue until its copy is ordered, so whatever happens here, none is forgotten.
 */
public final class RecoveryScheduler<B> {
  /** The bound of the backlog, and of the blocks that are handed over to Hadoop. */
  public static final int MAX_BLOCKS = 100_000;

  private static final int MAX_ATTEMPTS_PER_ROUND = 20_000;

  /** After this many blocks that have to wait, the nodes that the urgent ones need are all busy. */
  private static final int MIN_WAITS_PER_ROUND = 500;

  private static final int WAITS_PER_NODE = 2;

  /** Batches are small, as their copies may fill the sources that later blocks counted on. */
  private static final int BLOCKS_PER_BATCH = 64;

  /** Turns blocks into copies, for one round. */
  public interface Dispatcher<B> {
    int nodeCount();

    /** False once the round is over, or the NameNode may no longer recover blocks. */
    boolean mayGoOn();

    /** Whether the block would only wait for a source, as far as a cheap test can tell. */
    boolean hasOnlyBusyHolders(QueuedBlock<B> entry);

    /** Reports what became of each block, except for those that have changed meanwhile. */
    void dispatch(List<QueuedBlock<B>> batch, BiConsumer<QueuedBlock<B>, CopyOutcome> report)
        throws InterruptedException;
  }

  private final RecoveryBacklog<B> backlog = new RecoveryBacklog<>(MAX_BLOCKS);
  private final HandOver<B> handOver;
  private final Consumer<CopyOutcome> outcomes;
  private final Random random;
  private List<QueuedBlock<B>> lastFound = ImmutableList.of();
  private int waitsLeft;

  public RecoveryScheduler(HandOver<B> handOver, Consumer<CopyOutcome> outcomes, Random random) {
    this.handOver = handOver;
    this.outcomes = outcomes;
    this.random = random;
  }

  /** Takes the blocks that this round has found queued, and returns whether any block waits. */
  public boolean offer(List<QueuedBlock<B>> found) {
    lastFound = found;
    backlog.beginWave();
    found.forEach(entry -> backlog.offer(entry.block(), entry.level(), entry.heat()));
    return backlog.size() > 0;
  }

  public void orderCopies(Dispatcher<B> dispatcher) throws InterruptedException {
    attempt(Iterators.limit(backlog.turns(), MAX_ATTEMPTS_PER_ROUND), dispatcher, backlog::serve);
    if (waitsLeft <= 0) {
      // The urgent blocks may all wait for one node. Others may use what they leave idle.
      ListMultimap<Integer, QueuedBlock<B>> byLevel =
          MultimapBuilder.treeKeys().arrayListValues().build();
      lastFound.forEach(entry -> byLevel.put(entry.level(), entry));
      // Each level has its own budget, or the most urgent would use it up on that one node again.
      for (List<QueuedBlock<B>> level : Multimaps.asMap(byLevel).values()) {
        Collections.shuffle(level, random);
        attempt(level.iterator(), dispatcher, entry -> backlog.remove(entry.block()));
      }
    }
  }

  public void forgetBlocks() {
    lastFound = ImmutableList.of();
    backlog.clear();
    handOver.clear();
  }

  private void attempt(
      Iterator<QueuedBlock<B>> entries, Dispatcher<B> dispatcher, Consumer<QueuedBlock<B>> onCopy)
      throws InterruptedException {
    waitsLeft = Math.max(MIN_WAITS_PER_ROUND, WAITS_PER_NODE * dispatcher.nodeCount());
    while (waitsLeft > 0 && entries.hasNext() && dispatcher.mayGoOn()) {
      dispatcher.dispatch(
          nextBatch(entries, dispatcher),
          (entry, outcome) -> {
            if (outcome == CopyOutcome.COPY_ORDERED) {
              onCopy.accept(entry);
            }
            settle(entry, outcome);
          });
    }
  }

  private List<QueuedBlock<B>> nextBatch(
      Iterator<QueuedBlock<B>> entries, Dispatcher<B> dispatcher) {
    List<QueuedBlock<B>> batch = new ArrayList<>();
    while (batch.size() < BLOCKS_PER_BATCH && waitsLeft > 0 && entries.hasNext()) {
      QueuedBlock<B> entry = entries.next();
      if (dispatcher.hasOnlyBusyHolders(entry)) {
        settle(entry, CopyOutcome.SOURCE_BUSY);
      } else {
        batch.add(entry);
      }
    }
    return batch;
  }

  private void settle(QueuedBlock<B> entry, CopyOutcome outcome) {
    outcomes.accept(outcome);
    if (outcome.fate == CopyOutcome.Fate.WAITS) {
      waitsLeft--;
    } else {
      backlog.remove(entry.block());
    }
    if (outcome.fate == CopyOutcome.Fate.HANDED_OVER) {
      handOver.add(entry.block(), entry.level(), entry.heat());
    }
  }
}
