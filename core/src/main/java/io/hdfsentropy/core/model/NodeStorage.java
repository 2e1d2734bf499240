package io.hdfsentropy.core.model;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * A node's disks of one storage type, and their rate. Blocks never change their storage type here,
 * so this is the unit that gets a share of the data.
 */
public final class NodeStorage {
  private final ClusterNode node;
  private final ImmutableList<Disk> disks;
  private final NodeRate rate;
  private final double maxFullness;
  private final boolean isClosed;
  private final NodeUsage usage;

  /** The disks must be of one type, and there must be at least one. */
  public NodeStorage(ClusterNode node, List<Disk> disks, NodeRate rate, double maxFullness) {
    this(node, disks, rate, maxFullness, /* isClosed= */ false);
  }

  private NodeStorage(
      ClusterNode node, List<Disk> disks, NodeRate rate, double maxFullness, boolean isClosed) {
    this.isClosed = isClosed;
    this.node = node;
    this.disks = ImmutableList.copyOf(disks);
    this.rate = rate;
    this.maxFullness = maxFullness;
    long used = sum(Disk::usedBytes);
    long capacity = capacityBytes();
    long cap = used + remainingBytes() - Math.round(capacity * (1 - maxFullness));
    // Without a rate, capacity stands in for it, so that equal load is equal utilisation.
    double weight = rate.isKnown() ? rate.weightedRate() : (double) capacity;
    this.usage =
        node.state() == NodeState.REMOVED
            ? NodeUsage.of(node.id(), used, 0, capacity, 0)
            : NodeUsage.of(node.id(), used, cap, capacity, isClosed ? 0 : weight);
  }

  public ClusterNode node() {
    return node;
  }

  public ImmutableList<Disk> disks() {
    return disks;
  }

  /** The node's disks of this type, with those that count as pulled already. */
  public List<Disk> allDisks() {
    return node.disks().stream()
        .filter(disk -> disk.storageType().equals(storageType()))
        .collect(toImmutableList());
  }

  public NodeRate rate() {
    return rate;
  }

  public NodeUsage usage() {
    return usage;
  }

  public String storageType() {
    return disks.get(0).storageType();
  }

  public long capacityBytes() {
    return sum(Disk::capacityBytes);
  }

  public long remainingBytes() {
    return sum(Disk::remainingBytes);
  }

  /** The part of the capacity in use, which counts non-DFS use as max-fullness does. */
  public double fullness() {
    return 1 - (double) remainingBytes() / Math.max(1, capacityBytes());
  }

  public NodeStorage with(NodeRate newRate) {
    return new NodeStorage(node, disks, newRate, maxFullness, isClosed);
  }

  public NodeStorage with(NodeState state) {
    return new NodeStorage(node.with(state, node.disks()), disks, rate, maxFullness, isClosed);
  }

  /** The same storage without a share of the data, whether or not its rate is known. */
  public NodeStorage closed() {
    return new NodeStorage(node, disks, rate, maxFullness, /* isClosed= */ true);
  }

  /** The storage as it would be with only these of its disks, which have this part of its rate. */
  public NodeStorage reducedTo(List<Disk> remaining, double partOfRate) {
    NodeRate.Builder reduced = rate.toBuilder();
    if (rate.isKnown()) {
      reduced.diskBytesPerSecond(rate.diskBytesPerSecond() * partOfRate);
    }
    rate.measuredBytesPerSecond()
        .ifPresent(all -> reduced.measuredBytesPerSecond(all * partOfRate));
    return new NodeStorage(node, remaining, reduced.build(), maxFullness);
  }

  private long sum(ToLongFunction<Disk> bytes) {
    long sum = 0;
    for (Disk disk : disks) {
      sum += bytes.applyAsLong(disk);
    }
    return sum;
  }
}
