package io.hdfsentropy.simulator;

import io.hdfsentropy.core.placement.RackScope;
import io.hdfsentropy.core.placement.TargetChooser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's default policy for one new block: it asks for racks in Hadoop's order, and takes advice
 * at the same points. Unlike Hadoop, it takes the advice unchecked, so that a wrong answer reaches
 * the {@link Judge}.
 */
final class DefaultPolicy {
  private static final int MAX_PER_RACK = 2;

  private final Cluster cluster;
  private final TargetChooser<Node> chooser;
  private final Random random;
  private final List<Node> chosen = new ArrayList<>();

  DefaultPolicy(Cluster cluster, TargetChooser<Node> chooser, Random random) {
    this.cluster = cluster;
    this.chooser = chooser;
    this.random = random;
  }

  /** The writer is empty if it is outside the cluster. */
  List<Node> chooseTargets(Optional<Node> writer) {
    Node first =
        add(
            writer
                .filter(
                    node ->
                        !chooser.displacesBetter(
                            node, node.rack, Block.REPLICAS, MAX_PER_RACK, chosen::contains))
                .or(
                    () ->
                        writer
                            .map(node -> node.rack)
                            .or(() -> chooser.rackForLoneReplica(random))
                            .flatMap(this::chooseLocalRack)));
    Node second = add(propose(RackScope.outside(first.rack)));
    add(chooseLocalRack(second.rack));
    chosen.forEach(chooser::count);
    return chosen;
  }

  /** Where the rack has no node, Hadoop tries the rack of the first replica. */
  private Optional<Node> chooseLocalRack(String rack) {
    return chooser.staysInRack(rack, chosen.isEmpty(), chosen::contains, node -> false, random)
        ? propose(RackScope.inside(rack))
            .or(
                () ->
                    chosen.stream()
                        .findFirst()
                        .flatMap(first -> propose(RackScope.inside(first.rack))))
        : Optional.empty();
  }

  /** Without a proposal, Hadoop takes a node of any rack. */
  private Node add(Optional<Node> proposal) {
    Node node =
        proposal
            .or(() -> propose(RackScope.ANYWHERE))
            .orElseThrow(() -> new IllegalStateException("The disks are full"));
    chosen.add(node);
    return node;
  }

  private Optional<Node> propose(RackScope scope) {
    return Optional.ofNullable(
        chooser.propose(scope, chosen::contains, random, () -> stockChoice(scope)).get());
  }

  private @Nullable Node stockChoice(RackScope scope) {
    List<Node> nodes = scope.isInside() ? cluster.nodesOn(scope.rack()) : cluster.liveNodes();
    return Stock.anyNode(
            nodes,
            node -> node.rack.equals(scope.rack()) == scope.isInside() && !chosen.contains(node),
            random)
        .orElse(null);
  }
}
