package io.hdfsentropy.core.placement;

/** What a node's share of new writes depends on. */
public enum PlacementStrategy {
  /** The share follows the node's effective rate, so that all take equally long to read. */
  ENTROPY,
  /** The share follows the rack's free space times speed, for clusters short of space. */
  SPACE_SPEED;

  /** Returns the shares in the group's order. They add up to 1, unless no node takes a block. */
  double[] fractions(PlacementGroup<?> group) {
    return this == ENTROPY ? EntropyShares.of(group) : SpaceSpeedShares.of(group);
  }
}
