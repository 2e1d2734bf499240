package io.hdfsentropy.simulator;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A cluster that grows from empty to 80% under daily writes and deletes, and then stays there for
 * two months. It does its own arithmetic, as the {@link Judge} does.
 */
final class Ageing {
  private static final double FINAL_FULLNESS = 0.8;
  private static final int STEADY_DAYS = 60;

  /** At 80%, a day's data is 2% of all. */
  private static final double WRITTEN_A_DAY = 0.016;

  private static final double GROWTH_A_DAY = 0.005;
  private static final int BATCHES_A_DAY = 4;

  /** The other reads fall on older data, in inverse proportion to its age. */
  private static final double READS_OF_NEW_DATA = 0.8;

  /** What is written, and what is deleted. */
  enum Data {
    REPLICATED,
    STRIPED,
    /** It is replicated, and the oldest is deleted first. */
    EXPIRING
  }

  record Setup(Fleet fleet, Data data, boolean isStock, boolean hasBalancer) {
    boolean isStriped() {
      return data == Data.STRIPED;
    }
  }

  /**
   * What one day was like.
   *
   * @param fullest the fullest node at any time before the night's balancer run
   * @param newData the time that the busiest node needs to read the day's data, over the limit
   * @param newDataByKind the same for the mean node of the busiest generation. A real node gets
   *     eighty times as many blocks, so chance sets it less far apart than it does here.
   * @param allReads the busiest node's time for reads of data of any age
   */
  record Day(
      double fullness, double fullest, double newData, double newDataByKind, double allReads) {}

  /** The replicas moved and written are those of the steady months. */
  record Outcome(List<Day> days, long moved, long leastMoved, long written) {
    double worst(ToDoubleFunction<Day> figure) {
      return days.stream()
          .filter(day -> day.fullness() >= 0.6)
          .mapToDouble(figure)
          .max()
          .orElseThrow();
    }

    /** The highest ratio to another cluster on the same day. */
    double worstNewDataOver(Outcome other) {
      return IntStream.range(0, days.size())
          .mapToDouble(i -> days.get(i).newDataByKind() / other.days.get(i).newDataByKind())
          .max()
          .orElseThrow();
    }
  }

  private final Setup setup;
  private final Random random;
  private final Cluster cluster;
  private final Placement placement;
  private final InstantMoves balancer;
  private final Stock stock;
  private final List<Block> stored = new ArrayList<>();
  private final List<Integer> dayOfBlock = new ArrayList<>();
  private final List<Day> days = new ArrayList<>();

  /** What each node would hold if nothing had been moved. */
  private int[] unmoved;

  private long moved;

  Ageing(Setup setup, long seed) {
    this.setup = setup;
    this.random = new Random(seed);
    this.cluster = setup.fleet().build();
    this.placement = new Placement(cluster, random, new Timings());
    this.balancer = new InstantMoves(cluster, random, new Timings());
    this.stock = new Stock(cluster, random);
    this.unmoved = holdings();
  }

  Outcome run() {
    for (int day = 1; day * GROWTH_A_DAY <= FINAL_FULLNESS; day++) {
      live(day * GROWTH_A_DAY);
    }
    unmoved = holdings();
    moved = 0;
    for (int day = 0; day < STEADY_DAYS; day++) {
      live(FINAL_FULLNESS);
    }
    double ceiling = FINAL_FULLNESS + 0.45 * (Node.MAX_FULLNESS - FINAL_FULLNESS);
    double least =
        cluster.nodes().stream()
            .mapToDouble(
                node ->
                    Math.max(0, unmoved[node.number] - ceiling * node.hardware.capacityBlocks()))
            .sum();
    return new Outcome(
        days, moved, (long) least, (long) (STEADY_DAYS * WRITTEN_A_DAY * cluster.capacityBlocks()));
  }

  private void live(double fullnessAtNight) {
    int[] before = holdings();
    double fullnessAtDawn = cluster.fullness();
    double fullest = 0;
    for (int batch = 1; batch <= BATCHES_A_DAY; batch++) {
      write(blocksIn(WRITTEN_A_DAY / BATCHES_A_DAY));
      fullest =
          Math.max(
              fullest, cluster.nodes().stream().mapToDouble(Node::fullness).max().orElseThrow());
      deleteDownTo(
          blocksIn(fullnessAtDawn + (fullnessAtNight - fullnessAtDawn) * batch / BATCHES_A_DAY));
    }
    int[] after = holdings();
    Arrays.setAll(unmoved, node -> unmoved[node] + after[node] - before[node]);
    if (setup.hasBalancer()) {
      placement.noteABalancer();
      moved += setup.isStock() ? stock.balance() : balancer.balance().size();
    }
    days.add(measure(fullnessAtNight, fullest));
  }

  private void write(int count) {
    if (setup.isStock()) {
      stock.write(count, setup.isStriped());
    } else if (setup.isStriped()) {
      placement.writeStriped(count);
    } else {
      placement.write(count);
    }
    stored.addAll(cluster.blocks().subList(dayOfBlock.size(), cluster.blocks().size()));
    dayOfBlock.addAll(Collections.nCopies(count, days.size()));
  }

  /** Unless data expires, any block but the day's own is as likely to go as any other. */
  private void deleteDownTo(int blockCount) {
    int older = (int) stored.stream().filter(block -> ageOf(block) > 0).count();
    Set<Block> doomed = new HashSet<>();
    while (doomed.size() < Math.min(older, stored.size() - blockCount)) {
      doomed.add(stored.get(setup.data() == Data.EXPIRING ? doomed.size() : random.nextInt(older)));
    }
    cluster.delete(doomed);
    stored.removeIf(block -> block.holders.isEmpty());
  }

  private Day measure(double fullness, double fullest) {
    double[] fresh = partsOf(block -> ageOf(block) == 0 ? 1 : 0);
    double[] old = partsOf(block -> ageOf(block) == 0 ? 0 : 1.0 / ageOf(block));
    Map<Hardware, Double> byKind =
        cluster.nodes().stream()
            .collect(
                Collectors.groupingBy(
                    node -> node.hardware, Collectors.averagingDouble(node -> fresh[node.number])));
    return new Day(
        fullness,
        fullest,
        overTheLimit(node -> fresh[node.number]),
        overTheLimit(node -> requireNonNull(byKind.get(node.hardware))),
        overTheLimit(
            node ->
                READS_OF_NEW_DATA * fresh[node.number]
                    + (1 - READS_OF_NEW_DATA) * old[node.number]));
  }

  /** Each node's part of the reads, if a block's holders share them alike. */
  private double[] partsOf(ToDoubleFunction<Block> reads) {
    double[] parts =
        cluster.nodes().stream()
            .mapToDouble(node -> node.blocks.stream().mapToDouble(reads).sum())
            .toArray();
    double total = Math.max(Double.MIN_NORMAL, Arrays.stream(parts).sum());
    return Arrays.stream(parts).map(part -> part / total).toArray();
  }

  private double overTheLimit(ToDoubleFunction<Node> partOfReads) {
    List<Node> nodes = cluster.nodes();
    return nodes.stream().mapToDouble(node -> node.hardware.megabytesPerSecond()).sum()
        * nodes.stream()
            .mapToDouble(
                node -> partOfReads.applyAsDouble(node) / node.hardware.megabytesPerSecond())
            .max()
            .orElseThrow();
  }

  private int ageOf(Block block) {
    return days.size() - dayOfBlock.get(block.number);
  }

  private int blocksIn(double partOfCapacity) {
    return (int)
        (partOfCapacity
            * cluster.capacityBlocks()
            / (setup.isStriped() ? Block.STRIPED_PARTS : Block.REPLICAS));
  }

  private int[] holdings() {
    return cluster.nodes().stream().mapToInt(node -> node.blocks.size()).toArray();
  }
}
