package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.model.NodeUsage;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The bytes that each node of a storage type should hold, so that all take as long to read. */
public final class BalancePlan {
  private final ImmutableList<NodeTarget> nodes;

  /** The entropy of the targets before any restriction. */
  private final double greatestEntropy;

  private BalancePlan(ImmutableList<NodeTarget> nodes, double greatestEntropy) {
    this.nodes = nodes;
    this.greatestEntropy = greatestEntropy;
  }

  public static BalancePlan of(List<NodeUsage> nodes) {
    long total = nodes.stream().mapToLong(NodeUsage::usedBytes).sum();
    long[] limits =
        nodes.stream().mapToLong(node -> node.drained() ? 0 : node.capBytes()).toArray();
    long room = Arrays.stream(limits).reduce(0, LongMath::saturatedAdd);
    long[] targets =
        total <= room
            ? apportion(total, nodes.stream().mapToDouble(NodeUsage::rate).toArray(), limits)
            : leaveOverflowInPlace(nodes, limits, total - room);
    ImmutableList<NodeTarget> planned =
        IntStream.range(0, nodes.size())
            .mapToObj(i -> NodeTarget.of(nodes.get(i), targets[i]))
            .collect(toImmutableList());
    return new BalancePlan(planned, entropyOnTarget(planned));
  }

  /** As much of this plan as is possible if only some nodes, given by position, send or receive. */
  public BalancePlan restrictedTo(IntPredicate maySend, IntPredicate mayReceive) {
    long[] surplus =
        IntStream.range(0, nodes.size())
            .mapToLong(i -> maySend.test(i) ? Math.max(0, nodes.get(i).surplusBytes()) : 0)
            .toArray();
    long[] deficit =
        IntStream.range(0, nodes.size())
            .mapToLong(i -> mayReceive.test(i) ? Math.max(0, -nodes.get(i).surplusBytes()) : 0)
            .toArray();
    long movable = Math.min(Arrays.stream(surplus).sum(), Arrays.stream(deficit).sum());
    long[] sent = inProportion(movable, surplus);
    long[] received = inProportion(movable, deficit);
    return new BalancePlan(
        IntStream.range(0, nodes.size())
            .mapToObj(
                i ->
                    NodeTarget.of(
                        nodes.get(i).usage(),
                        nodes.get(i).usage().usedBytes() - sent[i] + received[i]))
            .collect(toImmutableList()),
        greatestEntropy);
  }

  /** Returns the plan that remains once each node is this many bytes nearer to its target. */
  BalancePlan after(long[] bytesMoved) {
    ImmutableList.Builder<NodeTarget> nearer = ImmutableList.builder();
    for (int i = 0; i < nodes.size(); i++) {
      NodeTarget node = nodes.get(i);
      long usedBytes = node.usage().usedBytes() - Long.signum(node.surplusBytes()) * bytesMoved[i];
      nearer.add(NodeTarget.of(node.usage().withUsedBytes(usedBytes), node.targetBytes()));
    }
    return new BalancePlan(nearer.build(), greatestEntropy);
  }

  /** Returns a shorter plan, which takes each node only this many bytes towards its target. */
  BalancePlan asFarAs(long[] bytesMoved) {
    List<NodeTarget> ends = after(bytesMoved).nodes;
    return new BalancePlan(
        IntStream.range(0, nodes.size())
            .mapToObj(i -> NodeTarget.of(nodes.get(i).usage(), ends.get(i).usage().usedBytes()))
            .collect(toImmutableList()),
        greatestEntropy);
  }

  /** The nodes, in the order given. */
  public ImmutableList<NodeTarget> nodes() {
    return nodes;
  }

  public long bytesToMove() {
    return nodes.stream().mapToLong(node -> Math.max(0, node.surplusBytes())).sum();
  }

  public Loads loads() {
    return Loads.of(Lists.transform(nodes, NodeTarget::usage));
  }

  /**
   * H / Hmax, where Hmax is the entropy of the targets. A node that is past its cap can lift H
   * above that, so the ratio stops at 1.
   */
  public double entropyRatio() {
    return ratio(loads().entropy(), entropyOnTarget(nodes));
  }

  /** H / Hmax once the plan is carried out, with the Hmax of a plan without restrictions. */
  public double entropyRatioOnTarget() {
    return ratio(entropyOnTarget(nodes), greatestEntropy);
  }

  private static double entropyOnTarget(List<NodeTarget> nodes) {
    return Loads.of(Lists.transform(nodes, NodeTarget::usageOnTarget)).entropy();
  }

  private static double ratio(double entropy, double greatest) {
    return greatest <= 0 ? 1 : Math.min(1, entropy / greatest);
  }

  private static long[] inProportion(long total, long[] caps) {
    return apportion(total, Arrays.stream(caps).asDoubleStream().toArray(), caps);
  }

  /** When not all fits, what is left over stays on the nodes that are past their limits now. */
  private static long[] leaveOverflowInPlace(List<NodeUsage> nodes, long[] limits, long overflow) {
    long[] excess = new long[limits.length];
    Arrays.setAll(excess, i -> Math.max(0, nodes.get(i).usedBytes() - limits[i]));
    long[] targets = inProportion(overflow, excess);
    Arrays.setAll(targets, i -> targets[i] + limits[i]);
    return targets;
  }

  /** Water-filling in whole bytes, with parts that add up to exactly the total. */
  private static long[] apportion(long total, double[] weights, long[] caps) {
    double[] exact =
        WaterFilling.share((double) total, weights, Arrays.stream(caps).asDoubleStream().toArray());
    long[] parts = new long[caps.length];
    Arrays.setAll(parts, i -> Math.min(caps[i], Math.round(exact[i])));
    long error = total - Arrays.stream(parts).sum();
    // Nodes below their caps absorb the rounding first, so that a capped node stays at its cap.
    for (boolean atCap : new boolean[] {false, true}) {
      for (int i = 0; i < parts.length && error != 0; i++) {
        if (atCap || parts[i] < caps[i]) {
          long correction = Longs.constrainToRange(error, -parts[i], caps[i] - parts[i]);
          parts[i] += correction;
          error -= correction;
        }
      }
    }
    return parts;
  }
}
