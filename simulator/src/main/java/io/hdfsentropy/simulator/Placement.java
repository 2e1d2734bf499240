package io.hdfsentropy.simulator;

import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.placement.PlacementOptions;
import io.hdfsentropy.core.placement.PlacementStrategy;
import io.hdfsentropy.core.placement.TargetChooser;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes new blocks and deletes surplus replicas, with a new chooser every second. */
final class Placement implements TargetChooser.Nodes<Node> {
  private static final PlacementOptions OPTIONS =
      PlacementOptions.of(
          PlacementStrategy.ENTROPY, Block.BYTES, /* overloadedWriterYields= */ false);

  /** About 200 MB/s for each node: enough for a node to fill up between two of its reports. */
  private static final int NODES_PER_BLOCK_A_SECOND = 2;

  private final Cluster cluster;
  private final Random random;
  private final Timings timings;
  private @Nullable TargetChooser<Node> latest;

  Placement(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  void write(int blockCount) {
    List<Block> blocks = Stream.generate(cluster::newBlock).limit(blockCount).toList();
    for (List<Block> ofOneSecond : bySecond(blocks)) {
      TargetChooser<Node> chooser = nextChooser();
      for (Block block : ofOneSecond) {
        Optional<Node> writer = nextWriter();
        timings
            .time(
                Decision.PIPELINE,
                () -> new DefaultPolicy(cluster, chooser, random).chooseTargets(writer))
            .forEach(block::addTo);
      }
    }
  }

  void deleteSurplus() {
    List<Block> blocks = cluster.blocks().stream().filter(Placement::hasSurplus).toList();
    for (List<Block> ofOneSecond : bySecond(blocks)) {
      TargetChooser<Node> chooser = nextChooser();
      for (Block block : ofOneSecond) {
        while (hasSurplus(block)) {
          List<Node> deletable = RackRule.deletable(block);
          block.deleteFrom(
              timings.time(Decision.SURPLUS, () -> chooser.chooseSurplus(deletable, node -> node)));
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

  TargetChooser<Node> nextChooser() {
    cluster.tick();
    TargetChooser<Node> next =
        timings.time(
            Decision.VIEW,
            () -> new TargetChooser<>(cluster.reports(), this, OPTIONS, cluster.millis(), latest));
    latest = next;
    return next;
  }

  @Override
  public Node nodeOf(NodeStorage storage) {
    return cluster.node(storage.node().id());
  }

  @Override
  public long lastHeartbeatMillis(Node node) {
    return node.reportedAtMillis();
  }

  /** Writes take no time here. */
  @Override
  public int blocksScheduled(Node node) {
    return 0;
  }

  /** Half of the writers run on a DataNode and keep a replica, however slow that node is. */
  private Optional<Node> nextWriter() {
    List<Node> nodes = cluster.liveNodes();
    return random.nextBoolean()
        ? Optional.of(nodes.get(random.nextInt(nodes.size())))
        : Optional.empty();
  }
}
