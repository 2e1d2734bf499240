package io.hdfsentropy.core.placement;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.balance.Room;
import io.hdfsentropy.core.balance.WaterFilling;
import io.hdfsentropy.core.model.NodeUsage;

/**
 * Shares of new writes by rate. What a node gets beyond its share of the space, it must later give
 * to a balancer or miss in new data. So without a balancer, no node gets far ahead of the mean.
 */
final class EntropyShares {
  /** Without a balancer, a node this much fuller than the mean gets just its share of the space. */
  private static final double MAX_LEAD = 0.05;

  /**
   * A small node that is as fast as the others keeps this much of its share, whatever its lead.
   * With less, the large nodes would be far busier than under stock, which lets it fill up.
   */
  private static final double LEAST_OF_STOCKS_SHARE = 0.85;

  /** Keeps an overloaded node's disks in use, and fresh data, the most read, spread over all. */
  private static final double MIN_TIMES_FAIR_SHARE = 0.25;

  /** A node 10% short of its target gets 20% more writes. */
  private static final double CORRECTION_GAIN = 2;

  private EntropyShares() {}

  static double[] of(PlacementGroup<?> group) {
    Room room = group.room;
    double[] bySpace =
        WaterFilling.share(
            1,
            group.forEachOpen(node -> node.capacityBytes() * room.taperOf(node)),
            group.forEachOpen(room::largestShareOf));
    double[] wanted = group.forEachOpen(node -> node.rate() * room.taperOf(node));
    double[] limits = group.forEachOpen(node -> Room.MAX_TIMES_ITS_SHARE * room.fairShareOf(node));
    for (int i = 0; i < wanted.length; i++) {
      NodeUsage node = group.candidates.get(i).usage();
      double sure =
          Math.max(
              bySpace[i],
              LEAST_OF_STOCKS_SHARE
                  * room.taperOf(node)
                  * Math.min(room.fairShareOf(node), room.stockShareOf(node)));
      double more = Math.max(0, limits[i] - sure);
      if (!group.hasBalancer) {
        wanted[i] *= correction(group.overload(i, 0));
        more *= leeway(room.leadOf(node));
      }
      limits[i] = sure + more;
    }
    return WaterFilling.share(1, wanted, limits);
  }

  /** Where no balancer brings the nodes to their targets, new data has to. */
  private static double correction(double overload) {
    return Doubles.constrainToRange(
        1 - CORRECTION_GAIN * overload, MIN_TIMES_FAIR_SHARE, Room.MAX_TIMES_ITS_SHARE);
  }

  /** Falls from 1 to 0 over the second half of the lead that is allowed. */
  private static double leeway(double lead) {
    return Doubles.constrainToRange(2 * (1 - lead / MAX_LEAD), 0, 1);
  }
}
