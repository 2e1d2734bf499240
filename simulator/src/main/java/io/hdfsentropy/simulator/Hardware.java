package io.hdfsentropy.simulator;

import com.google.errorprone.annotations.Immutable;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.ReliabilityModel;

/**
 * One generation's disks. A node holds about a hundred blocks, where a real one holds a thousand
 * times as many, so every error of one block weighs far more than it would in production.
 */
@Immutable
record Hardware(double megabytesPerSecond, double powerOnHours, int capacityBlocks) {
  static final Hardware OLD = new Hardware(1_000, 24_000, 120);
  static final Hardware MIDDLE = new Hardware(1_400, 12_000, 160);
  static final Hardware NEW = new Hardware(2_000, 3_000, 200);

  Hardware holding(int blocks) {
    return new Hardware(megabytesPerSecond, powerOnHours, blocks);
  }

  /** Its row in the disks file. */
  NodeRate rate() {
    return NodeRate.builder()
        .diskBytesPerSecond(megabytesPerSecond * 1e6)
        .powerOnHours(powerOnHours)
        .model(ReliabilityModel.AGE)
        .build();
  }
}
