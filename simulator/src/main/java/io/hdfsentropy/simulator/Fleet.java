package io.hdfsentropy.simulator;

import com.google.common.collect.ImmutableList;

/** The hardware of a cluster that ages. A block stands for 10 GB, and a rack has one generation. */
enum Fleet {
  /** Space grows faster than rate: 48, 96 and 216 TB. */
  GENERATIONS(of(1_500, 48), of(2_200, 96), of(3_000, 216)),
  /** Half of the nodes are three times as fast. */
  ONE_SIZE(of(1_000, 96), of(3_000, 96)),
  SMALL_AND_DENSE(of(1_500, 48), of(2_200, 144)),
  /** Stock's even shares are the best ones here, until the small nodes are full. */
  ONE_RATE(of(2_000, 48), of(2_000, 96));

  private static final int RACKS = 18;
  private static final int NODES_PER_RACK = 2;

  private final ImmutableList<Hardware> generations;

  Fleet(Hardware... generations) {
    this.generations = ImmutableList.copyOf(generations);
  }

  Cluster build() {
    Cluster cluster = new Cluster();
    for (int rack = 0; rack < RACKS; rack++) {
      cluster.addRack(NODES_PER_RACK, generations.get(rack % generations.size()));
    }
    return cluster;
  }

  private static Hardware of(double megabytesPerSecond, int terabytes) {
    return new Hardware(megabytesPerSecond, 0, terabytes * 100);
  }
}
