package io.hdfsentropy.core.balance;

import io.hdfsentropy.core.model.NodeUsage;
import java.util.Arrays;
import java.util.List;

/**
 * How the time to read everything is spread over a group of nodes. Drained nodes carry no load:
 * with a rate of zero their read time is undefined.
 */
public final class Loads {
  private final double totalReadTime;
  private final double entropy;

  private Loads(double[] readTimes) {
    totalReadTime = Arrays.stream(readTimes).sum();
    double total = totalReadTime;
    entropy =
        Arrays.stream(readTimes)
            .filter(time -> time > 0)
            .map(time -> -time / total * Math.log(time / total))
            .sum();
  }

  public static Loads of(List<NodeUsage> nodes) {
    return new Loads(
        nodes.stream().filter(node -> !node.drained()).mapToDouble(Loads::readTime).toArray());
  }

  /** The node's part of the group's expected read time (L). */
  public double loadOf(NodeUsage node) {
    return node.drained() || totalReadTime == 0 ? 0 : readTime(node) / totalReadTime;
  }

  /** The storage entropy (H), in nats. It is greatest when all loads are equal. */
  double entropy() {
    return entropy;
  }

  /** The expected time to read all that the node holds (E). */
  private static double readTime(NodeUsage node) {
    return node.usedBytes() / node.rate();
  }
}
