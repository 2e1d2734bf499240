package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Comparator.comparingDouble;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How the free room of a group of nodes is spent: new data goes by rate, and old data makes the
 * room for it.
 *
 * <p>Room is the space left below max-fullness. The lines here give each node a part of the group's
 * mean room, so they rise as the cluster fills. Where the mean is past max-fullness, they all meet
 * at the mean. With a mean of 80% and a max-fullness of 90%, the balancer fills a node up to 83.3%
 * and relieves it above 84.5%, and its share of new data tapers from 87% on.
 */
public final class Room {
  /** A node that the balancer filled to its ceiling would have to give back with the next write. */
  private static final double LEFT_AT_THE_FILL_LINE = 2.0 / 3;

  private static final double LEFT_AT_THE_CEILING = 0.55;

  /** Between the ceiling and the taper lies the room for the writes between two balancer runs. */
  private static final double LEFT_AT_THE_TAPER = 0.3;

  /** Keeps the few nodes that have room from becoming the bottleneck of every write. */
  public static final double MAX_TIMES_ITS_SHARE = 2;

  /** Jobs may spill this part of a node's capacity for a while, and take it away again. */
  private static final double LARGEST_SPILL = 0.1;

  private final List<NodeUsage> nodes;
  private final long bytes;
  private final double totalRate;

  /** The room of the nodes that are not drained, as a part of their capacity. */
  private final double meanRoom;

  /** The part of their capacity that is left to HDFS below max-fullness. */
  private final double meanCap;

  /** The room of these nodes once those that are not drained hold this many bytes. */
  Room(List<NodeUsage> group, long bytes) {
    nodes = group.stream().filter(node -> !node.drained()).collect(toImmutableList());
    totalRate = nodes.stream().mapToDouble(NodeUsage::rate).sum();
    this.bytes = bytes;
    double capacity = Math.max(1, nodes.stream().mapToDouble(NodeUsage::capacityBytes).sum());
    double cap = nodes.stream().mapToDouble(NodeUsage::capBytes).sum();
    meanCap = cap / capacity;
    meanRoom = (cap - (double) bytes) / capacity;
  }

  public static Room of(List<NodeUsage> group) {
    return new Room(
        group,
        group.stream().filter(node -> !node.drained()).mapToLong(NodeUsage::usedBytes).sum());
  }

  /** The balancer brings no old data to a node beyond this. */
  long fillBytes(NodeUsage node) {
    return bytesAt(node, LEFT_AT_THE_FILL_LINE);
  }

  /**
   * The balancer moves away what a node holds beyond this. New data does not push a node there
   * whose rate deserves less, so such a node may stay as it is up to max-fullness.
   */
  long ceilingBytes(NodeUsage node) {
    long line = bytesAt(node, LEFT_AT_THE_CEILING);
    double spill =
        Doubles.constrainToRange(
            meanCap * node.capacityBytes() - node.capBytes(),
            0,
            LARGEST_SPILL * node.capacityBytes());
    return fairShareOf(node) * bytes > line + spill ? line : Math.max(line, node.capBytes());
  }

  /** How much fuller than the mean the node is; 0.05 is five points. */
  public double leadOf(NodeUsage node) {
    return meanRoom - (double) node.roomBytes() / Math.max(1, node.capacityBytes());
  }

  /** The factor on the node's share of new data, which falls from 1 to 0 at max-fullness. */
  public double taperOf(NodeUsage node) {
    return node.drained() || node.roomBytes() <= 0
        ? 0
        : (double) node.roomBytes()
            / Math.max(node.roomBytes(), node.capBytes() - bytesAt(node, LEFT_AT_THE_TAPER));
  }

  /** The node's part of the group's rate. */
  public double fairShareOf(NodeUsage node) {
    return node.drained() ? 0 : node.rate() / totalRate;
  }

  /** The node's part of the writes under stock placement. */
  public double stockShareOf(NodeUsage node) {
    return node.drained() ? 0 : 1.0 / nodes.size();
  }

  /** Twice the part of the writes that its rate gives the node, or that stock would. */
  public double largestShareOf(NodeUsage node) {
    return MAX_TIMES_ITS_SHARE * Math.max(fairShareOf(node), stockShareOf(node));
  }

  /**
   * The bytes of rebuilt replicas that each node may take, by its ID. They are old data, and so
   * stay out of the room for new data. But it takes enough nodes to share the copies, so the
   * emptiest ones take whatever fits.
   */
  public Map<String, Long> bytesForCopies() {
    Map<String, Long> room = new HashMap<>();
    double shared = 0;
    for (NodeUsage node : ImmutableList.sortedCopyOf(comparingDouble(this::leadOf), nodes)) {
      long belowTaper =
          Math.min(node.capBytes(), bytesAt(node, LEFT_AT_THE_TAPER)) - node.usedBytes();
      room.put(node.id(), shared < 1 - 1e-9 ? node.capacityBytes() : belowTaper);
      shared += largestShareOf(node);
    }
    return room;
  }

  private long bytesAt(NodeUsage node, double partOfMeanRoom) {
    double room = Math.min(meanRoom, partOfMeanRoom * meanRoom) * node.capacityBytes();
    return Math.max(0, node.capBytes() - (long) Math.floor(room));
  }
}
