package io.hdfsentropy.core.placement;

/** What a node's share of new writes depends on. */
public enum PlacementStrategy {
  /** Its effective rate, so that all nodes take equally long to read. */
  ENTROPY,
  /** Its rack's free space times speed, for clusters that are short of space. */
  SPACE_SPEED;

  /** In the group's order. They add up to 1, unless no node can take a block. */
  double[] shares(PlacementGroup<?> group) {
    return this == ENTROPY ? EntropyShares.of(group) : SpaceSpeedShares.of(group);
  }
}
