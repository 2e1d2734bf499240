package io.hdfsentropy.core.model;

import io.hdfsentropy.core.balance.BalancePlan;
import io.hdfsentropy.core.balance.ReplicaRules;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.ContentException;
import java.util.List;
import java.util.Optional;

/** Nodes for the tests of the deciding code. */
public final class TestNodes {
  private TestNodes() {}

  /** A node in service whose ID is its name. */
  public static ClusterNode node(String name, String rack, Disk... disks) {
    return ClusterNode.of(
        name, name, "192.0.2.1", 9866, rack, NodeState.IN_SERVICE, List.of(disks));
  }

  public static Disk disk(String id, long used, long capacity) {
    return Disk.of(id, Disk.DEFAULT_TYPE, capacity, used, capacity - used);
  }

  /** It may be filled to the brim. */
  public static NodeStorage storage(
      String name, String rack, double bytesPerSecond, Disk... disks) {
    return new NodeStorage(
        node(name, rack, disks),
        List.of(disks),
        NodeRate.builder().diskBytesPerSecond(bytesPerSecond).build(),
        1);
  }

  /** It may be filled to the brim. */
  public static NodeUsage usageOf(String id, long used, long capacity, double rate) {
    return NodeUsage.of(id, used, capacity, capacity, rate);
  }

  /** The plan for files of one replica. */
  public static BalancePlan planOf(List<NodeUsage> nodes) {
    return BalancePlan.of(nodes, ReplicaRules.NONE);
  }

  public static RateRow row(String host, double megabytesPerSecond, double hours) {
    try {
      NodeRate rate =
          NodeRate.builder()
              .diskBytesPerSecond(megabytesPerSecond * 1e6)
              .powerOnHours(hours)
              .model(ReliabilityModel.AGE)
              .build();
      return RateRow.of(1, HostPattern.parse(host), Optional.empty(), rate, true, Optional.empty());
    } catch (ContentException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static RateSnapshot rates(RateRow... rows) {
    return RateSnapshot.EMPTY.next(
        new RateTable(List.of(rows), List.of(), "", ReliabilityModel.AGE));
  }
}
