package io.hdfsentropy.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.disks.NodeAddress;
import io.hdfsentropy.core.plan.PlannedNode;
import java.util.List;
import java.util.function.Predicate;

/** The nodes that one {@code --remove} names. A mistake in it is an IllegalArgumentException. */
final class RemovedNodes {
  private RemovedNodes() {}

  static void markIn(ListMultimap<String, PlannedNode> nodes, String hosts) {
    Predicate<NodeAddress> isMeant = NodeAddress.matcher(hosts.trim());
    checkArgument(
        nodes.values().stream().anyMatch(node -> isMeant.test(node.space().address())),
        "--remove %s matches no node in service",
        quote(hosts));
    for (List<PlannedNode> group : Multimaps.asMap(nodes).values()) {
      group.replaceAll(
          node ->
              isMeant.test(node.space().address())
                  ? PlannedNode.of(node.space(), node.disks(), PlannedNode.Change.REMOVED)
                  : node);
    }
  }
}
