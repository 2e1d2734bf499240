package io.hdfsentropy.simulator;

import io.hdfsentropy.core.placement.RackScope;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The nodes for one new block. It asks for racks in the order of Hadoop's default policy, and has
 * the rota answer as the plugin's WeightedChooser does. Unlike Hadoop, it takes the rota's answers
 * unchecked, so that a wrong one reaches the {@link Judge}.
 */
final class Pipeline {
  private final Cluster cluster;
  private final WriteRota<Node> rota;
  private final Random random;
  private final List<Node> chosen = new ArrayList<>();

  private Pipeline(Cluster cluster, WriteRota<Node> rota, Random random) {
    this.cluster = cluster;
    this.rota = rota;
    this.random = random;
  }

  /** The writer is empty if it is outside the cluster. */
  static List<Node> choose(
      Optional<Node> writer, Cluster cluster, WriteRota<Node> rota, Random random) {
    return new Pipeline(cluster, rota, random).choose(writer);
  }

  private List<Node> choose(Optional<Node> writer) {
    Node first = add(writer.filter(rota::takesWrites).or(() -> near(writer)));
    Node second = add(propose(RackScope.outside(first.rack)));
    add(
        rota.hasBetterOutside(second.rack, chosen::contains, random)
            ? propose(RackScope.ANYWHERE)
            : propose(RackScope.inside(second.rack))
                .or(() -> propose(RackScope.inside(first.rack)))
                .or(() -> propose(RackScope.ANYWHERE)));
    chosen.forEach(rota::count);
    return chosen;
  }

  private Optional<Node> near(Optional<Node> writer) {
    return propose(
        writer
            .map(node -> node.rack)
            .or(() -> rota.rackForLoneReplica(random))
            .map(RackScope::inside)
            .filter(rack -> rota.hasChoice(rack, chosen::contains))
            .orElse(RackScope.ANYWHERE));
  }

  private Node add(Optional<Node> proposal) {
    Node node = proposal.orElseThrow(() -> new IllegalStateException("The disks are full"));
    chosen.add(node);
    return node;
  }

  private Optional<Node> propose(RackScope scope) {
    Optional<Node> node = rota.choose(scope, chosen::contains, random);
    if (node.isPresent()
        || (scope.isInside()
            && rota.hasChoice(RackScope.outside(scope.rack()), chosen::contains))) {
      return node;
    }
    return rota.chooseDrained(scope, chosen::contains, random).or(() -> stockChoice(scope));
  }

  /** Any node on which the block physically fits. */
  private Optional<Node> stockChoice(RackScope scope) {
    List<Node> nodes = scope.isInside() ? cluster.nodesOn(scope.rack()) : cluster.liveNodes();
    int start = random.nextInt(nodes.size());
    return IntStream.range(start, start + nodes.size())
        .mapToObj(i -> nodes.get(i % nodes.size()))
        .filter(node -> node.rack.equals(scope.rack()) == scope.isInside())
        .filter(node -> !chosen.contains(node))
        .filter(node -> node.blocks.size() < node.hardware.capacityBlocks())
        .findFirst();
  }
}
