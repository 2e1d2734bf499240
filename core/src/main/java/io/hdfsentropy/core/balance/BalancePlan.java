package io.hdfsentropy.core.balance;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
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

  public static BalancePlan of(List<NodeUsage> nodes, ReplicaRules rules) {
    ImmutableList<NodeTarget> planned = Targets.of(ImmutableList.copyOf(nodes), rules);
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
    long[] sent = WaterFilling.inProportion(movable, surplus);
    long[] received = WaterFilling.inProportion(movable, deficit);
    return new BalancePlan(
        IntStream.range(0, nodes.size())
            .mapToObj(
                i ->
                    nodes
                        .get(i)
                        .withTarget(nodes.get(i).usage().usedBytes() - sent[i] + received[i]))
            .collect(toImmutableList()),
        greatestEntropy);
  }

  /** Returns the plan that remains once each node is this many bytes nearer to its target. */
  BalancePlan after(long[] bytesMoved) {
    ImmutableList.Builder<NodeTarget> nearer = ImmutableList.builder();
    for (int i = 0; i < nodes.size(); i++) {
      NodeTarget node = nodes.get(i);
      long usedBytes = node.usage().usedBytes() - Long.signum(node.surplusBytes()) * bytesMoved[i];
      nearer.add(node.withUsedBytes(usedBytes));
    }
    return new BalancePlan(nearer.build(), greatestEntropy);
  }

  /** Returns a shorter plan, which takes each node only this many bytes towards its target. */
  BalancePlan asFarAs(long[] bytesMoved) {
    List<NodeTarget> ends = after(bytesMoved).nodes;
    return new BalancePlan(
        IntStream.range(0, nodes.size())
            .mapToObj(i -> nodes.get(i).withTarget(ends.get(i).usage().usedBytes()))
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
   * H / Hmax, where Hmax is the entropy of the targets. A node that is past its ceiling can lift H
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
}
