package io.hdfsentropy.monitor.recovery;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.hdfsentropy.core.recovery.CopyDecision;
import io.hdfsentropy.core.recovery.CopyOutcome;
import io.hdfsentropy.core.recovery.DecodeDecision;
import io.hdfsentropy.core.recovery.QueuedBlock;
import io.hdfsentropy.core.recovery.Workload;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyBlockRepair;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyGroupRepair;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;

/** For one round, decides how each inspected block is repaired, and by which nodes. */
final class RepairPlanner {
  private final RecoveryView view;
  private final CopiesInFlight copies;
  private final OrderQueues queues;

  RepairPlanner(RecoveryView view, CopiesInFlight copies, OrderQueues queues) {
    this.view = view;
    this.copies = copies;
    this.queues = queues;
  }

  /** Whether planning would neither order nor reserve anything. The holders are only a hint. */
  boolean hasOnlyBusyHolders(QueuedBlock<BlockInfo> entry, List<DatanodeDescriptor> holders) {
    // Hadoop puts every block that has no redundancy left on level 0.
    boolean mayBeAtRisk = entry.level() == 0;
    BlockInfo block = entry.block();
    int sourcesNeeded = block.isStriped() ? ((BlockInfoStriped) block).getRealDataBlockNum() : 1;
    int responsive = 0;
    int free = 0;
    for (DatanodeDescriptor holder : holders) {
      if (!view.isOnRing(holder)) {
        continue;
      }
      responsive++;
      Workload workload = view.workloadOf(holder);
      boolean couldCopy = !block.isStriped() || !holder.isInService();
      if (couldCopy && workload.hasSpareCapacity(mayBeAtRisk) && queues.hasRoom(holder)) {
        return false;
      }
      if (block.isStriped()
          && workload.hasSpareCapacityForADecode(mayBeAtRisk)
          && (++free >= sourcesNeeded || (isUrgent(entry) && !workload.hasReservation()))) {
        return false;
      }
    }
    return responsive >= sourcesNeeded;
  }

  /** Gives the attempt its routes, or returns the reason why it gets none. */
  CopyOutcome plan(QueuedBlock<BlockInfo> entry, RepairAttempt attempt) {
    Optional<CopyOutcome> obstacle = attempt.obstacle();
    if (obstacle.isPresent()) {
      return obstacle.get();
    }
    if (attempt.isRetry() && copies.hasFailedBefore(entry.block())) {
      return CopyOutcome.FAILED_TWICE;
    }
    return attempt.repair instanceof EntropyGroupRepair
        ? planGroup(attempt, (EntropyGroupRepair) attempt.repair, isUrgent(entry))
        : planBlock(attempt, (EntropyBlockRepair) attempt.repair);
  }

  private CopyOutcome planBlock(RepairAttempt attempt, EntropyBlockRepair repair) {
    CopyOutcome first = planCopy(attempt, repair.sources());
    // One inspection serves all of a block's copies. But a last replica's second copy has to wait
    // for the first copies of all others.
    boolean goesOn = first == CopyOutcome.COPY_ORDERED && !repair.isAtRisk();
    while (goesOn && repair.lacksMore()) {
      goesOn =
          !attempt.obstacle().isPresent()
              && planCopy(attempt, repair.sources()) == CopyOutcome.COPY_ORDERED;
    }
    return first;
  }

  /** A decode costs k times a copy's traffic, so a leaving node sends as much as it can itself. */
  private CopyOutcome planGroup(
      RepairAttempt attempt, EntropyGroupRepair repair, boolean isUrgent) {
    LostGroup group = new LostGroup(attempt, repair, copies, queues);
    if (repair.hasLostBlocks()) {
      return planDecode(attempt, repair, group, isUrgent);
    }
    List<List<DatanodeDescriptor>> leaving = repair.leavingHolders();
    boolean canBeDecoded =
        group.sources().stream()
                .filter(holders -> holders.stream().anyMatch(view::isOnRing))
                .count()
            >= group.sourcesNeeded();
    boolean cannotBeCopied =
        leaving.stream()
            .anyMatch(
                holders ->
                    holders.stream()
                        .allMatch(holder -> !view.isOnRing(holder) || group.isLastResort(holder)));
    if (canBeDecoded && cannotBeCopied) {
      return planDecode(attempt, repair, group, isUrgent);
    }
    Set<CopyOutcome> outcomes = EnumSet.noneOf(CopyOutcome.class);
    leaving.forEach(holders -> outcomes.add(planCopy(attempt, holders)));
    CopyOutcome best =
        Stream.of(CopyOutcome.COPY_ORDERED, CopyOutcome.SOURCE_BUSY, CopyOutcome.TARGETS_BUSY)
            .filter(outcomes::contains)
            .findFirst()
            .orElse(outcomes.iterator().next());
    return best == CopyOutcome.SOURCE_BUSY
            && canBeDecoded
            && view.decodes().outpacesLeavingNodes(group.sourcesNeeded())
        ? planDecode(attempt, repair, group, isUrgent)
        : best;
  }

  private CopyOutcome planCopy(RepairAttempt attempt, List<DatanodeDescriptor> holders) {
    CopyDecision<DatanodeDescriptor> decision =
        view.copies().decide(new LostBlock(attempt, holders, view, copies, queues));
    if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
      if (!attempt.addTarget(decision.target())) {
        return CopyOutcome.TARGETS_BUSY;
      }
      attempt.repair.planCopyFrom(decision.source());
      add(attempt, Route.ofCopy(decision.source(), decision.target()));
    }
    view.copies().book(decision, attempt.repair.bytes());
    return decision.outcome();
  }

  private CopyOutcome planDecode(
      RepairAttempt attempt, EntropyGroupRepair repair, LostGroup group, boolean isUrgent) {
    DecodeDecision<DatanodeDescriptor> decision = view.decodes().decide(group, repair.bytes());
    if (decision.outcome() == CopyOutcome.COPY_ORDERED) {
      repair.planDecodeFrom(
          ImmutableList.copyOf(Iterables.concat(decision.readFrom(), decision.spares())));
      add(attempt, Route.ofDecode(decision));
    }
    view.decodes().book(decision, isUrgent);
    return decision.outcome();
  }

  /**
   * A place that is kept stays idle, and among cold groups of the common level no order matters.
   */
  private static boolean isUrgent(QueuedBlock<BlockInfo> entry) {
    return entry.heat() > 0 || entry.level() < EntropyRecoveryBridge.COMMON_LEVEL;
  }

  private void add(RepairAttempt attempt, Route route) {
    attempt.routes.add(route);
    queues.plan(route.sender());
  }
}
