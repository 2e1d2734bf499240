package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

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

  private final List<NodeUsage> nodes;
  private final double totalRate;

  /** The room of the nodes that are not drained, as a part of their capacity. */
  private final double meanRoom;

  /** The room of these nodes once those that are not drained hold this many bytes. */
  Room(List<NodeUsage> group, long bytes) {
    nodes = group.stream().filter(node -> !node.drained()).collect(toImmutableList());
    totalRate = nodes.stream().mapToDouble(NodeUsage::rate).sum();
    meanRoom =
        (nodes.stream().mapToDouble(NodeUsage::capBytes).sum() - (double) bytes)
            / Math.max(1, nodes.stream().mapToDouble(NodeUsage::capacityBytes).sum());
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

  /** The balancer moves away what a node holds beyond this. */
  long ceilingBytes(NodeUsage node) {
    return bytesAt(node, LEFT_AT_THE_CEILING);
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
   * stay out of the room for new data, and below max-fullness. Each of these limits gives way if
   * the nodes within it are too few to share the copies.
   */
  public Map<String, Long> bytesForCopies(long blockBytes) {
    List<ToLongFunction<NodeUsage>> limits =
        ImmutableList.of(
            node -> Math.min(node.capBytes(), bytesAt(node, LEFT_AT_THE_TAPER)),
            NodeUsage::capBytes);
    for (ToLongFunction<NodeUsage> limit : limits) {
      ToLongFunction<NodeUsage> left = node -> limit.applyAsLong(node) - node.usedBytes();
      Collection<NodeUsage> open =
          Collections2.filter(nodes, node -> left.applyAsLong(node) >= blockBytes);
      if (open.stream().mapToDouble(this::largestShareOf).sum() >= 1 - 1e-9) {
        return open.stream().collect(Collectors.toMap(NodeUsage::id, left::applyAsLong));
      }
    }
    // Hadoop still turns away a node on which the block does not fit.
    return nodes.stream().collect(Collectors.toMap(NodeUsage::id, NodeUsage::capacityBytes));
  }

  private long bytesAt(NodeUsage node, double partOfMeanRoom) {
    double room = Math.min(meanRoom, partOfMeanRoom * meanRoom) * node.capacityBytes();
    return Math.max(0, node.capBytes() - (long) Math.floor(room));
  }
}
