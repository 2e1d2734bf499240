package io.hdfsentropy.core.heat;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiPredicate;

/**
 * The bytes that each node serves in a period, and which moves of hot replicas bring that into
 * proportion with the nodes' rates. It keeps its books as moves are made.
 */
public final class RequestLedger {
  /** Reads come at random, and a node must not count as overloaded by chance. */
  private static final double STANDARD_ERRORS = 2;

  private static final class Account {
    final NodeUsage node;
    final NavigableSet<HotReplica> hottestFirst =
        new TreeSet<>(
            comparingDouble(HotReplica::load).reversed().thenComparingLong(HotReplica::blockId));
    double load;
    double variance;
    long roomBytes;
    boolean isBeingRelieved;

    Account(NodeUsage node, double load) {
      this.node = node;
      this.load = load;
      this.roomBytes = node.roomBytes();
    }

    Account copy() {
      Account copy = new Account(node, load);
      copy.hottestFirst.addAll(hottestFirst);
      copy.variance = variance;
      copy.roomBytes = roomBytes;
      copy.isBeingRelieved = isBeingRelieved;
      return copy;
    }

    double timeWith(double moreLoad) {
      return (load + moreLoad) / node.rate();
    }
  }

  private final Map<String, Account> accounts = new LinkedHashMap<>();
  private final double tolerance;
  private final double meanTime;

  /**
   * Reads of files that are not listed are taken to fall evenly on all stored bytes. The tolerance
   * is a fraction of the mean. Drained nodes, and replicas on unknown ones, are left out.
   */
  public RequestLedger(
      List<NodeUsage> nodes, List<HotReplica> replicas, double otherLoadPerByte, double tolerance) {
    this.tolerance = tolerance;
    nodes.stream()
        .filter(node -> !node.drained())
        .forEach(
            node ->
                accounts.put(node.id(), new Account(node, otherLoadPerByte * node.usedBytes())));
    for (HotReplica replica : replicas) {
      Account account = accounts.get(replica.node());
      if (account != null && replica.load() > 0) {
        account.hottestFirst.add(replica);
        change(account, replica, 1);
      }
    }
    double rate = accounts.values().stream().mapToDouble(account -> account.node.rate()).sum();
    meanTime =
        rate == 0
            ? 0
            : accounts.values().stream().mapToDouble(account -> account.load).sum() / rate;
    accounts.values().forEach(this::judge);
  }

  private RequestLedger(RequestLedger original) {
    tolerance = original.tolerance;
    meanTime = original.meanTime;
    original.accounts.forEach((id, account) -> accounts.put(id, account.copy()));
  }

  /** Returns a separate ledger, in which to {@link #rehearse} without changing this one. */
  public RequestLedger copy() {
    return new RequestLedger(this);
  }

  /** The node's load for its rate, over the mean; 1 if it is unknown or nothing is read. */
  public double relativeLoad(String node) {
    Account account = accounts.get(node);
    return account == null || meanTime == 0 ? 1 : account.timeWith(0) / meanTime;
  }

  public double highestRelativeLoad() {
    return accounts.keySet().stream().mapToDouble(this::relativeLoad).max().orElse(1);
  }

  /** The nodes to relieve, most loaded first. Relief ends at half the tolerance over the mean. */
  public ImmutableList<String> sources() {
    return accounts.values().stream()
        .filter(account -> account.isBeingRelieved)
        .sorted(comparingDouble(account -> -account.timeWith(0)))
        .map(account -> account.node.id())
        .collect(toImmutableList());
  }

  /** The hot replicas not brought by a move, hottest first. The caller removes those it tries. */
  public Collection<HotReplica> replicasOn(String source) {
    return account(source).hottestFirst;
  }

  /** The nodes that should take the replica, in order of the load that they would then have. */
  public ImmutableList<String> targetsFor(HotReplica replica) {
    Account source = account(replica.node());
    // The margin keeps a block too hot for any node from going to and fro between equals.
    double limit = source.timeWith(0) - meanTime * tolerance / 2;
    return accounts.values().stream()
        .filter(
            target ->
                target.roomBytes >= replica.bytes()
                    && target.timeWith(replica.load()) < limit
                    && evensOut(replica, source, target))
        .sorted(comparingDouble(target -> target.timeWith(replica.load())))
        .map(target -> target.node.id())
        .collect(toImmutableList());
  }

  /** Whether the move would overload its target, and leave the two nodes' loads further apart. */
  public boolean isWorsenedBy(HotReplica replica, String target) {
    return knows(replica, target)
        && account(target).timeWith(replica.load()) > meanTime * (1 + tolerance / 2)
        && !evensOut(replica, account(replica.node()), account(target));
  }

  /** Records a move; a direction of -1 takes back one that failed. */
  public void book(HotReplica replica, String target, int direction) {
    if (knows(replica, target)) {
      change(account(replica.node()), replica, -direction);
      change(account(target), replica, direction);
      account(target).roomBytes -= direction * replica.bytes();
      judge(account(replica.node()));
      judge(account(target));
    }
  }

  /** Books the moves that would be made if none failed, and returns their bytes. */
  public long rehearse(BiPredicate<HotReplica, String> isAllowed) {
    long bytes = 0;
    for (long moved = moveOne(isAllowed); moved > 0; moved = moveOne(isAllowed)) {
      bytes += moved;
    }
    return bytes;
  }

  private long moveOne(BiPredicate<HotReplica, String> isAllowed) {
    for (String source : sources()) {
      for (HotReplica replica; (replica = account(source).hottestFirst.pollFirst()) != null; ) {
        for (String target : targetsFor(replica)) {
          if (isAllowed.test(replica, target)) {
            book(replica, target, 1);
            return replica.bytes();
          }
        }
      }
    }
    return 0;
  }

  /** Whether the sum of load squared over rate falls; it is least when loads follow rates. */
  private static boolean evensOut(HotReplica replica, Account source, Account target) {
    return target.timeWith(replica.load() / 2) < source.timeWith(-replica.load() / 2);
  }

  private void judge(Account account) {
    double chance = STANDARD_ERRORS * Math.sqrt(Math.max(0, account.variance));
    account.isBeingRelieved =
        account.isBeingRelieved
            ? account.timeWith(0) > meanTime * (1 + tolerance / 2)
            : account.timeWith(-chance) > meanTime * (1 + tolerance);
  }

  private static void change(Account account, HotReplica replica, int sign) {
    account.load += sign * replica.load();
    account.variance += sign * replica.load() * replica.bytes();
  }

  private boolean knows(HotReplica replica, String target) {
    return accounts.containsKey(replica.node()) && accounts.containsKey(target);
  }

  private Account account(String id) {
    return requireNonNull(accounts.get(id), id);
  }
}
