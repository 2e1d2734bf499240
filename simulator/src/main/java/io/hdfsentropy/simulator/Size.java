package io.hdfsentropy.simulator;

import com.google.common.collect.ImmutableList;
import java.util.Locale;

/** How large a cluster is once all its generations have joined. */
record Size(int racks, int nodesPerRack) {
  static final ImmutableList<Size> ALL =
      ImmutableList.of(new Size(10, 10), new Size(50, 20), new Size(250, 40));

  int nodes() {
    return racks * nodesPerRack;
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%,d nodes", nodes());
  }
}
