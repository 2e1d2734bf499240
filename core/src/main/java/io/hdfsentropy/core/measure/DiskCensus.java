package io.hdfsentropy.core.measure;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** How many nodes and disks are measured, and how the disks are doing. */
public final class DiskCensus {
  public final int nodes;
  public final long measuredDisks;
  public final long measuringDisks;

  /** The disks that have no device, or that cannot be measured. */
  public final long unmeasuredDisks;

  /** The measured disks whose rate was found under load. */
  public final long provisionalDisks;

  public final long slowDisks;
  public final long failingDisks;
  public final long drainedDisks;
  public final long saturatedDisks;

  /** The lasting rates of the measured disks. */
  public final DoubleSummaryStatistics bytesPerSecond;

  public final double highestBusy;
  public final double highestLatencySeconds;

  public DiskCensus(Collection<NodeLoad> reports) {
    List<MeasuredDisk> disks = new ArrayList<>();
    List<DiskLoad> loads = new ArrayList<>();
    List<DiskHealth> avoided = new ArrayList<>();
    for (NodeLoad report : reports) {
      disks.addAll(report.node.disks);
      report.node.avoidedDisks.forEach(disk -> avoided.add(disk.health()));
      for (int i = 0; i < report.node.disks.size(); i++) {
        report.ofDisk(i).ifPresent(loads::add);
      }
    }
    nodes = reports.size();
    bytesPerSecond =
        disks.stream()
            .filter(MeasuredDisk::isMeasured)
            .mapToDouble(MeasuredDisk::bytesPerSecond)
            .summaryStatistics();
    measuredDisks = bytesPerSecond.getCount();
    measuringDisks =
        disks.stream().filter(disk -> disk.state() == MeasuredDisk.State.MEASURING).count();
    unmeasuredDisks = disks.size() - measuredDisks - measuringDisks;
    provisionalDisks = disks.stream().filter(MeasuredDisk::provisional).count();
    slowDisks =
        avoided.stream().filter(health -> health.condition() == DiskHealth.Condition.SLOW).count();
    failingDisks =
        avoided.stream()
            .filter(health -> health.condition() == DiskHealth.Condition.FAILING)
            .count();
    drainedDisks = avoided.stream().filter(DiskHealth::drained).count();
    saturatedDisks = loads.stream().filter(DiskLoad::isSaturated).count();
    highestBusy = loads.stream().mapToDouble(DiskLoad::busy).max().orElse(0);
    highestLatencySeconds = loads.stream().mapToDouble(DiskLoad::latencySeconds).max().orElse(0);
  }
}
