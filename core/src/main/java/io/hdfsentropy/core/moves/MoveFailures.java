package io.hdfsentropy.core.moves;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Table;
import io.hdfsentropy.core.model.Move;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Which nodes an iteration still tries. A failure does not say whether the proxy or the target was
 * at fault, so it counts against the pair, and against a node only once it fails with several
 * partners.
 */
final class MoveFailures {
  private static final int MAX_FAILURES_OF_A_PAIR = 3;
  private static final int MAX_FAILED_PARTNERS = 4;
  private static final int MAX_REFUSALS = 5;

  private final long restMillis;
  private final Table<String, String, Integer> failuresInARow = HashBasedTable.create();
  private final SetMultimap<String, String> failedPartners = HashMultimap.create();
  private final Multiset<String> refusalsInARow = HashMultiset.create();
  private final Map<String, Long> restsUntilMillis = new HashMap<>();

  MoveFailures(Duration rest) {
    this.restMillis = rest.toMillis();
  }

  boolean isWorthTrying(String proxy, String target) {
    return isWorking(proxy)
        && isWorking(target)
        && failuresInARow.row(proxy).getOrDefault(target, 0) < MAX_FAILURES_OF_A_PAIR;
  }

  boolean isResting(String node) {
    return restsUntilMillis.containsKey(node);
  }

  boolean isAnyResting() {
    return !restsUntilMillis.isEmpty();
  }

  void wakeRested(long nowMillis) {
    restsUntilMillis.values().removeIf(until -> until <= nowMillis);
  }

  void succeeded(Move move) {
    failuresInARow.remove(move.proxy, move.target);
    for (String node : move.ends()) {
      failedPartners.removeAll(node);
      refusalsInARow.setCount(node, 0);
    }
  }

  void failed(Move move) {
    // A sick disk has bad replicas, which say nothing of its others or of the target.
    if (move.isFromASickSource()) {
      return;
    }
    failuresInARow.row(move.proxy).merge(move.target, 1, Integer::sum);
    failedPartners.put(move.proxy, move.target);
    failedPartners.put(move.target, move.proxy);
  }

  /** Rests the node. Further refusals during that rest do not count against it. */
  void refused(String node, long nowMillis) {
    if (restsUntilMillis.putIfAbsent(node, nowMillis + restMillis) == null) {
      refusalsInARow.add(node);
    }
  }

  boolean isWorking(String node) {
    return failedPartners.get(node).size() < MAX_FAILED_PARTNERS
        && refusalsInARow.count(node) < MAX_REFUSALS;
  }
}
