package io.hdfsentropy.simulator;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import io.hdfsentropy.core.recovery.TaskLimits;
import io.hdfsentropy.core.recovery.Workload;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Ordered copies. One starts with its source's heartbeat, and arrives with its target's next. */
final class CopiesInFlight {
  private static final class Copy {
    final Block block;
    final Node source;
    final Node target;
    boolean hasStarted;

    Copy(Block block, Node source, Node target) {
      this.block = block;
      this.source = source;
      this.target = target;
    }
  }

  private final List<Copy> copies = new ArrayList<>();
  private final ListMultimap<Block, Node> targets = ArrayListMultimap.create();
  private final Multiset<Node> incoming = HashMultiset.create();
  private final Multiset<Node> running = HashMultiset.create();
  private final Multiset<Node> notStarted = HashMultiset.create();

  void order(Block block, Node source, Node target) {
    copies.add(new Copy(block, source, target));
    targets.put(block, target);
    incoming.add(target);
    running.addAll(List.of(source, target));
    notStarted.addAll(List.of(source, target));
  }

  /** Lets a second pass. */
  void advance(Cluster cluster) {
    int before = cluster.second();
    cluster.tick();
    for (Iterator<Copy> unfinished = copies.iterator(); unfinished.hasNext(); ) {
      Copy copy = unfinished.next();
      if (copy.hasStarted && copy.target.hasReportedAfter(before)) {
        arrive(copy, cluster.second());
        unfinished.remove();
      } else if (!copy.hasStarted && copy.source.hasReportedAfter(before)) {
        copy.hasStarted = true;
        List.of(copy.source, copy.target).forEach(notStarted::remove);
      }
    }
  }

  boolean isEmpty() {
    return copies.isEmpty();
  }

  /** The block's holders, and the nodes that it is on its way to. */
  List<Node> futureHolders(Block block) {
    return Stream.concat(block.holders.stream(), targets.get(block).stream()).toList();
  }

  long bytesComingTo(Node node) {
    return incoming.count(node) * Block.BYTES;
  }

  Workload workloadOf(Node node, TaskLimits limits, int clientTasks) {
    return new Workload(
        limits, clientTasks, running.count(node), notStarted.count(node), Long.MAX_VALUE);
  }

  private void arrive(Copy copy, int second) {
    copy.block.addTo(copy.target);
    copy.target.sendHeartbeat(second);
    targets.remove(copy.block, copy.target);
    incoming.remove(copy.target);
    List.of(copy.source, copy.target).forEach(running::remove);
  }
}
