package io.hdfsentropy.core.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecoverySchedulerTest implements RecoveryScheduler.Dispatcher<Integer> {
  private final HandOver<Integer> handOver = new HandOver<>(RecoveryScheduler.MAX_BLOCKS);
  private final Multiset<CopyOutcome> outcomes = HashMultiset.create();
  private final RecoveryScheduler<Integer> scheduler =
      new RecoveryScheduler<>(handOver, outcomes::add, new Random(1));
  private final List<Integer> dispatched = new ArrayList<>();
  private Function<Integer, CopyOutcome> outcomeOf = block -> CopyOutcome.COPY_ORDERED;

  @Test
  void triesTheMostUrgentLevelFirstAndThenTheHottest() throws InterruptedException {
    scheduler.offer(
        List.of(QueuedBlock.of(1, 1, 0.1), QueuedBlock.of(2, 1, 0.9), QueuedBlock.of(3, 0, 0)));

    scheduler.orderCopies(this);

    assertThat(dispatched).containsExactly(3, 2, 1);
    assertThat(scheduler.offer(List.of())).as("any block waits").isFalse();
  }

  @Test
  void blockWithoutATargetGoesToHadoopAndOneWithABusyTargetStays() throws InterruptedException {
    outcomeOf = block -> block == 1 ? CopyOutcome.NO_TARGET : CopyOutcome.TARGETS_BUSY;
    scheduler.offer(List.of(QueuedBlock.of(1, 1, 1), QueuedBlock.of(2, 1, 0)));

    scheduler.orderCopies(this);
    scheduler.orderCopies(this);

    assertThat(dispatched).containsExactly(1, 2, 2);
    assertThat(handOver.take(10, block -> true)).extracting(QueuedBlock::block).containsExactly(1);
  }

  @Test
  void urgentBlocksThatAllWaitForOneNodeDoNotHoldTheOthersUp() throws InterruptedException {
    outcomeOf = block -> block == 0 ? CopyOutcome.COPY_ORDERED : CopyOutcome.SOURCE_BUSY;
    scheduler.offer(
        IntStream.range(0, 5_000)
            .mapToObj(block -> QueuedBlock.of(block, block == 0 ? 2 : 0, 0))
            .toList());

    scheduler.orderCopies(this);

    assertThat(dispatched).containsExactly(0);
    assertThat(outcomes.count(CopyOutcome.SOURCE_BUSY)).as("two budgets of waits").isEqualTo(1_000);
  }

  @Override
  public int nodeCount() {
    return 10;
  }

  @Override
  public boolean mayGoOn() {
    return true;
  }

  @Override
  public boolean hasOnlyBusyHolders(QueuedBlock<Integer> entry) {
    return outcomeOf.apply(entry.block()) == CopyOutcome.SOURCE_BUSY;
  }

  @Override
  public void dispatch(
      List<QueuedBlock<Integer>> batch, BiConsumer<QueuedBlock<Integer>, CopyOutcome> report) {
    for (QueuedBlock<Integer> entry : batch) {
      dispatched.add(entry.block());
      report.accept(entry, outcomeOf.apply(entry.block()));
    }
  }
}
