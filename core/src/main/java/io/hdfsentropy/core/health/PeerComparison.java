package io.hdfsentropy.core.health;

import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.text.Figures;
import java.util.OptionalDouble;

/** One disk's slowdown under one kind of load, beside that of its peers under the same. */
final class PeerComparison {
  /** This much is worth a test, though it proves nothing. */
  private static final double DOUBTFUL = 1.5;

  private static final double CLEARLY_BETTER = 0.8;

  final LoadKind kind;
  final double slowdown;
  private final OptionalDouble ofNode;
  private final OptionalDouble ofCluster;

  PeerComparison(LoadKind kind, double slowdown, OptionalDouble ofNode, OptionalDouble ofCluster) {
    this.kind = kind;
    this.slowdown = slowdown;
    this.ofNode = ofNode;
    this.ofCluster = ofCluster;
  }

  /**
   * How many times as long the disk takes as the node's other disks; 0 if they have no such load.
   */
  double lagOnNode() {
    return lagBehind(ofNode);
  }

  /** The greater of the lags on the node and in the cluster; 0 if the disk has no peer. */
  double lag() {
    return Math.max(lagBehind(ofNode), lagBehind(ofCluster));
  }

  boolean hasPeers() {
    return ofNode.isPresent() || ofCluster.isPresent();
  }

  /** Whether the disk is far behind its peers, or would be if it had healthy ones. */
  boolean looksBad() {
    return lagOrSlowdown() >= kind.farBehind;
  }

  /** This is well short of bad, so that a disk on the border does not flap. */
  boolean looksGood() {
    return lagOrSlowdown() < CLEARLY_BETTER * kind.farBehind;
  }

  /**
   * Small writes hide a slow disk within the allowance for seeks, but not from its peers' times.
   */
  boolean isDoubtful() {
    double best = Math.min(ofNode.orElse(Double.MAX_VALUE), ofCluster.orElse(Double.MAX_VALUE));
    return lagOrSlowdown() >= DOUBTFUL
        || (kind == LoadKind.SMALL_WRITES && slowdown >= DOUBTFUL * best);
  }

  String reason() {
    boolean byNode = lagOnNode() >= kind.farBehind;
    String peers = byNode ? "the node's other disks" : "the disks of other nodes";
    return slowdown >= DiskLoad.MAX_SLOWDOWN
        ? "it has all but stopped, unlike " + peers
        : "its "
            + kind.words
            + " took "
            + Figures.decimal(byNode ? lagOnNode() : lag(), 1)
            + " times as long as on "
            + peers;
  }

  /**
   * Peers that beat their allowance have had an easier load, which is not held against this disk.
   */
  private double lagBehind(OptionalDouble peers) {
    return peers.isPresent() ? slowdown / Math.max(1, peers.getAsDouble()) : 0;
  }

  private double lagOrSlowdown() {
    return hasPeers() ? lag() : slowdown;
  }
}
