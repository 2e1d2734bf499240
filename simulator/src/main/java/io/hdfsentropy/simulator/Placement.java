package io.hdfsentropy.simulator;

import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.placement.PlacementOptions;
import io.hdfsentropy.core.placement.PlacementStrategy;
import io.hdfsentropy.core.placement.RackScope;
import io.hdfsentropy.core.placement.TargetChooser;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Predicate;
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
  private boolean hasBalancer;

  Placement(Cluster cluster, Random random, Timings timings) {
    this.cluster = cluster;
    this.random = random;
    this.timings = timings;
  }

  void noteABalancer() {
    hasBalancer = true;
  }

  void write(int blockCount) {
    write(
        blockCount,
        (chooser, writer) -> new DefaultPolicy(cluster, chooser, random).chooseTargets(writer));
  }

  /** Hadoop's rack fault tolerant policy, where there are racks enough for one part on each. */
  void writeStriped(int groupCount) {
    write(
        groupCount,
        (chooser, writer) -> {
          List<Node> chosen = new ArrayList<>();
          writer.filter(chooser::takesWrites).ifPresent(chosen::add);
          Predicate<Node> isOnAUsedRack =
              node -> chosen.stream().anyMatch(other -> other.rack.equals(node.rack));
          while (chosen.size() < Block.STRIPED_PARTS) {
            chosen.add(
                chooser
                    .propose(
                        RackScope.ANYWHERE,
                        isOnAUsedRack,
                        random,
                        () ->
                            Stock.anyNode(cluster.liveNodes(), isOnAUsedRack.negate(), random)
                                .orElseThrow())
                    .get());
          }
          chosen.forEach(chooser::count);
          return chosen;
        });
  }

  private void write(
      int blockCount, BiFunction<TargetChooser<Node>, Optional<Node>, List<Node>> policy) {
    List<Block> blocks = Stream.generate(cluster::newBlock).limit(blockCount).toList();
    for (List<Block> ofOneSecond : bySecond(blocks)) {
      TargetChooser<Node> chooser = nextChooser();
      for (Block block : ofOneSecond) {
        Optional<Node> writer = cluster.nextWriter(random);
        timings.time(Decision.PIPELINE, () -> policy.apply(chooser, writer)).forEach(block::addTo);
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

  @Override
  public boolean hasBalancer() {
    return hasBalancer;
  }
}
