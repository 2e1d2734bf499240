package io.hdfsentropy.core.placement;

import io.hdfsentropy.core.balance.WaterFilling;
import java.util.Arrays;

/** What a node's share of new writes depends on. */
public enum PlacementStrategy {
  /** The share follows the node's effective rate, so that all take equally long to read. */
  ENTROPY,
  /** The share follows the rack's free space times speed, for clusters short of space. */
  SPACE_SPEED;

  /** What the open nodes lack of 1 by rounding alone must not open the full ones. */
  private static final double ROUNDING = 1e-6;

  /**
   * Returns the shares in the group's order. They add up to 1, unless no node is open. What a few
   * open nodes cannot take goes to the full ones, by their free space.
   */
  double[] fractions(PlacementGroup<?> group) {
    double[] shares = this == ENTROPY ? EntropyShares.of(group) : SpaceSpeedShares.of(group);
    double taken = Arrays.stream(shares).sum();
    if (taken == 0 || taken > 1 - ROUNDING) {
      return shares;
    }
    double[] freeBytes = new double[shares.length];
    double[] limits = new double[shares.length];
    for (int i = 0; i < shares.length; i++) {
      Candidate<?> node = group.candidates.get(i);
      freeBytes[i] =
          shares[i] > 0 || node.freeBytes() < group.blockBytes ? 0 : (double) node.freeBytes();
      limits[i] = group.room.largestShareOf(node.usage());
    }
    double[] rest = WaterFilling.share(1 - taken, freeBytes, limits);
    double total = taken + Arrays.stream(rest).sum();
    Arrays.setAll(shares, i -> (shares[i] + rest[i]) / total);
    return shares;
  }
}
