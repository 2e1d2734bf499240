package io.hdfsentropy.balancer;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Table;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;

/**
 * Which nodes a pass still tries. A failure does not say whether the proxy or the target was at
 * fault, so it counts against the pair, and against a node only once it fails with several
 * partners.
 */
final class NodeHealth {
  private static final int MAX_FAILURES_OF_A_PAIR = 3;
  private static final int MAX_FAILED_PARTNERS = 4;
  private static final int MAX_REFUSALS = 5;

  private final long restMillis;
  private final Table<DatanodeInfo, DatanodeInfo, Integer> failuresInARow = HashBasedTable.create();
  private final SetMultimap<DatanodeInfo, DatanodeInfo> failedPartners = HashMultimap.create();
  private final Multiset<DatanodeInfo> refusalsInARow = HashMultiset.create();
  private final Map<DatanodeInfo, Long> restsUntilMillis = new HashMap<>();

  NodeHealth(Duration rest) {
    this.restMillis = rest.toMillis();
  }

  boolean isWorthTrying(DatanodeInfo proxy, DatanodeInfo target) {
    return isWorking(proxy)
        && isWorking(target)
        && failuresInARow.row(proxy).getOrDefault(target, 0) < MAX_FAILURES_OF_A_PAIR;
  }

  boolean isResting(DatanodeInfo node) {
    return restsUntilMillis.containsKey(node);
  }

  boolean isAnyResting() {
    return !restsUntilMillis.isEmpty();
  }

  void wakeRested() {
    restsUntilMillis.values().removeIf(until -> until <= Time.monotonicNow());
  }

  void succeeded(Move move) {
    failuresInARow.remove(move.proxy(), move.target());
    for (DatanodeInfo node : Arrays.asList(move.proxy(), move.target())) {
      failedPartners.removeAll(node);
      refusalsInARow.setCount(node, 0);
    }
  }

  void failed(Move move) {
    failuresInARow.row(move.proxy()).merge(move.target(), 1, Integer::sum);
    failedPartners.put(move.proxy(), move.target());
    failedPartners.put(move.target(), move.proxy());
  }

  /** Refusals that arrive together count as one. */
  void refused(DatanodeInfo node) {
    if (restsUntilMillis.putIfAbsent(node, Time.monotonicNow() + restMillis) == null) {
      refusalsInARow.add(node);
    }
  }

  private boolean isWorking(DatanodeInfo node) {
    return failedPartners.get(node).size() < MAX_FAILED_PARTNERS
        && refusalsInARow.count(node) < MAX_REFUSALS;
  }
}
