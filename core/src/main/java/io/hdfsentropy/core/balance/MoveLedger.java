package io.hdfsentropy.core.balance;

import static java.util.Comparator.comparingDouble;
import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Collections2;
import com.google.common.collect.FluentIterable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Pairs the most loaded nodes with the least loaded, a block at a time, until their quotas are used
 * up. It keeps its own books, since DataNodes report freed space only some heartbeats later.
 */
public final class MoveLedger {
  /** Which moves are worth making. A wider reach is tried when a narrower one finds no move. */
  public enum Reach {
    /** Allows the moves that bring both nodes nearer to their targets, within their quotas. */
    BOTH_QUOTAS,
    /** Also lets a node in need take its partner past its quota. No byte moves twice. */
    ONE_QUOTA,
    /** Also allows the last few moves, which help one node more than they harm the other. */
    ANY_GAIN
  }

  private static final class Account {
    final NodeTarget plan;
    final long quotaBytes;
    final boolean isInNeed;
    long usedBytes;

    Account(NodeTarget plan, long quotaBytes, boolean isInNeed) {
      this.quotaBytes = quotaBytes;
      this.isInNeed = isInNeed;
      this.plan = plan;
      this.usedBytes = plan.usage().usedBytes();
    }

    String id() {
      return plan.usage().id();
    }

    boolean hasQuotaLeft() {
      return Math.abs(usedBytes - plan.usage().usedBytes()) < quotaBytes;
    }

    boolean needsMoves() {
      return isInNeed && hasQuotaLeft();
    }

    boolean isToBeEmptied() {
      return plan.usage().drained() && plan.targetBytes() == 0;
    }

    long surplusBytes() {
      return usedBytes - plan.targetBytes();
    }

    /** Space outranks speed, so the nodes that lack room are relieved before any other. */
    double overfullness() {
      long most = plan.usage().drained() ? plan.usage().capBytes() : plan.ceilingBytes();
      return Math.max(1, (double) usedBytes / Math.max(1, most));
    }

    /** The mean is no hard limit, and most nodes would lack less than a block of it in the end. */
    boolean hasRoomFor(long bytes) {
      return plan.ceilingBytes() > plan.usage().capBytes()
          ? usedBytes < plan.ceilingBytes()
          : usedBytes + bytes <= plan.usage().capBytes();
    }

    /** The measure by which the stock balancer goes. */
    double utilization() {
      return (double) usedBytes / Math.max(1, plan.usage().capacityBytes());
    }

    /** Ranks nodes as their load does, and also covers those whose target is set by space. */
    double relativeLoad() {
      return (double) usedBytes / Math.max(1, plan.targetBytes());
    }
  }

  private static final Comparator<Account> BY_LOAD =
      comparingDouble(Account::relativeLoad).thenComparing(Account::id);

  private final Map<String, Account> accounts = new HashMap<>();
  private final NavigableSet<Account> overloaded =
      new TreeSet<>(comparingDouble(Account::overfullness).thenComparing(BY_LOAD).reversed());
  private final NavigableSet<Account> underloaded = new TreeSet<>(BY_LOAD);
  private final NavigableSet<Account> needy = new TreeSet<>(BY_LOAD);
  private final NavigableSet<Account> underloadedByBytes =
      new TreeSet<>(comparingLong(Account::surplusBytes).thenComparing(Account::id));
  private final Reach reach;
  private final double meanUtilization;
  private final double stockThreshold;
  private long bytesLeft;

  public MoveLedger(MoveQuotas quotas, Reach reach) {
    this.reach = reach;
    this.bytesLeft = quotas.totalBytes();
    List<NodeTarget> nodes = quotas.plan().nodes();
    this.meanUtilization =
        nodes.stream().mapToDouble(node -> node.usage().usedBytes()).sum()
            / nodes.stream().mapToDouble(node -> node.usage().capacityBytes()).sum();
    this.stockThreshold =
        quotas.goal.thresholdPercent().orElse(BalanceGoal.DEFAULT_THRESHOLD_PERCENT) / 100;
    for (int i = 0; i < nodes.size(); i++) {
      Account account = new Account(nodes.get(i), quotas.quotaOf(i), quotas.isInNeed(i));
      accounts.put(account.id(), account);
      adjust(account.id(), 0);
    }
  }

  /**
   * The nodes that hold too much, the overfull and then the most loaded first. It is a view, since
   * callers ask before every move: a booking ends every walk over it.
   */
  public Collection<String> sources() {
    return Collections2.transform(Collections.unmodifiableSet(overloaded), Account::id);
  }

  /** The nodes that should take a block of this size from the source, the least loaded first. */
  public Iterable<String> targetsFor(String source, long blockBytes) {
    Account giver = account(source);
    if (giver.isToBeEmptied() && reach == Reach.ANY_GAIN) {
      // Its last blocks may be larger than what any one node still lacks.
      return withRoom(
          FluentIterable.concat(
              underloaded, Iterables.filter(accounts.values(), this::isSpareTaker)),
          blockBytes);
    }
    long surplus = giver.surplusBytes();
    // Late in an iteration most sources have no target, so this spares each a full search.
    if ((bytesLeft <= 0 && !giver.isToBeEmptied())
        || underloadedByBytes.isEmpty()
        || !isWorthMoving(blockBytes, surplus, -underloadedByBytes.first().surplusBytes())) {
      return ImmutableList.of();
    }
    return withRoom(
        FluentIterable.from(reach == Reach.BOTH_QUOTAS || giver.needsMoves() ? underloaded : needy)
            .filter(target -> isWorthMoving(blockBytes, surplus, -target.surplusBytes())),
        blockBytes);
  }

  /** Records a move; negative bytes take back one that failed. */
  public void book(String source, String target, long bytes) {
    adjust(source, -bytes);
    adjust(target, bytes);
    bytesLeft -= bytes;
  }

  /** The bytes that the node was to give or take when the ledger was opened. */
  public long quotaBytesOf(String node) {
    return account(node).quotaBytes;
  }

  /** Whether the node will still be past its cap once all booked moves are done. */
  public boolean isOverfull(String node) {
    return account(node).usedBytes > account(node).plan.usage().capBytes();
  }

  /** Whether the stock balancer, given the same threshold, would pair these two nodes. */
  public boolean stockWouldPair(String source, String target) {
    double over = account(source).utilization() - meanUtilization;
    double under = meanUtilization - account(target).utilization();
    return over > 0 && under > 0 && Math.max(over, under) > stockThreshold;
  }

  /** The part of the bytes not yet booked that this node is to receive; 0 for an unknown one. */
  public double partStillToReceive(String node) {
    Account account = accounts.get(node);
    return account == null || bytesLeft <= 0 || account.plan.surplusBytes() >= 0
        ? 0
        : (double)
                Math.max(
                    0, account.plan.usage().usedBytes() + account.quotaBytes - account.usedBytes)
            / bytesLeft;
  }

  private static Iterable<String> withRoom(FluentIterable<Account> targets, long blockBytes) {
    return targets.filter(target -> target.hasRoomFor(blockBytes)).transform(Account::id);
  }

  private boolean isSpareTaker(Account account) {
    return !account.plan.usage().drained()
        && account.plan.surplusBytes() <= 0
        && !underloaded.contains(account);
  }

  private boolean isWorthMoving(long bytes, long surplus, long deficit) {
    if (bytes <= 0 || surplus <= 0) {
      return false;
    }
    // Either rule lowers the sum of squared distances from the targets, so moving must end.
    return reach != Reach.ANY_GAIN
        ? bytes < 2 * Math.min(surplus, deficit)
        : bytes < surplus + deficit;
  }

  private void adjust(String id, long bytes) {
    Account account = account(id);
    rankingsOf(account).forEach(ranking -> ranking.remove(account));

    account.usedBytes += bytes;

    rankingsOf(account).forEach(ranking -> ranking.add(account));
  }

  /** A node that a block has taken past its target is done, or it would both give and take. */
  private ImmutableList<Set<Account>> rankingsOf(Account account) {
    if (reach == Reach.BOTH_QUOTAS && !account.hasQuotaLeft()) {
      return ImmutableList.of();
    }
    if (account.surplusBytes() > 0 && account.plan.surplusBytes() > 0) {
      return ImmutableList.of(overloaded);
    }
    if (account.surplusBytes() < 0 && account.plan.surplusBytes() < 0) {
      return account.needsMoves()
          ? ImmutableList.of(underloaded, underloadedByBytes, needy)
          : ImmutableList.of(underloaded, underloadedByBytes);
    }
    return ImmutableList.of();
  }

  private Account account(String id) {
    return requireNonNull(accounts.get(id), id);
  }
}
