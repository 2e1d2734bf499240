package io.hdfsentropy.simulator;

import com.google.common.collect.Lists;
import io.hdfsentropy.core.placement.LoadRanking;
import io.hdfsentropy.core.placement.WriteRota;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes new blocks and deletes surplus replicas, with a new view every second. */
final class Placement {
  /** About 200 MB/s for each node: enough for a node to fill up between two of its reports. */
  private static final int NODES_PER_BLOCK_A_SECOND = 2;

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;
  private @Nullable PlacementView view;

  Placement(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  void write(int blockCount) {
    List<Block> blocks = Stream.generate(cluster::newBlock).limit(blockCount).toList();
    for (List<Block> ofOneSecond : bySecond(blocks)) {
      WriteRota<Node> rota = nextView().rota;
      for (Block block : ofOneSecond) {
        Optional<Node> writer = nextWriter();
        timings
            .time(Decision.PIPELINE, () -> Pipeline.choose(writer, cluster, rota, random))
            .forEach(block::addTo);
      }
    }
  }

  void deleteSurplus() {
    List<Block> blocks = cluster.blocks().stream().filter(Placement::hasSurplus).toList();
    for (List<Block> ofOneSecond : bySecond(blocks)) {
      LoadRanking<Node> loads = nextView().loads;
      for (Block block : ofOneSecond) {
        while (hasSurplus(block)) {
          List<Node> deletable = RackRule.deletable(block);
          block.deleteFrom(
              timings.time(
                  Decision.SURPLUS, () -> loads.takeFromMostLoaded(deletable, node -> node)));
        }
      }
    }
  }

  private static boolean hasSurplus(Block block) {
    return block.holders.size() > Block.REPLICAS;
  }

  private List<List<Block>> bySecond(List<Block> blocks) {
    return Lists.partition(blocks, cluster.liveNodes().size() / NODES_PER_BLOCK_A_SECOND);
  }

  private PlacementView nextView() {
    cluster.tick();
    PlacementView next = timings.time(Decision.VIEW, () -> new PlacementView(cluster, view));
    view = next;
    return next;
  }

  /** Half of the writers run on a DataNode and keep a replica, however slow that node is. */
  private Optional<Node> nextWriter() {
    List<Node> nodes = cluster.liveNodes();
    return random.nextBoolean()
        ? Optional.of(nodes.get(random.nextInt(nodes.size())))
        : Optional.empty();
  }
}
