package io.hdfsentropy.datanode.disks;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.gauges.LoadGauge;
import io.hdfsentropy.core.health.DiskRound;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.datanode.health.Checkup;
import io.hdfsentropy.support.marks.DataDirectories;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsVolumeImpl;

/** One data directory. It holds no reference to the volume that would delay its removal. */
final class WatchedDisk {
  final FsVolumeSpi volume;
  final Path directory;
  final ProbeThread probe;
  DiskHealth health = DiskHealth.WELL;

  private final HostAccess host;
  private Set<String> gaugedDevices = ImmutableSet.of();
  private String model = "";
  private boolean rotational;
  private LoadGauge gauge = new LoadGauge();
  private Optional<DiskCounters> counters = Optional.empty();
  private Optional<DiskCounters> countersOfLastRound = Optional.empty();

  WatchedDisk(FsVolumeSpi volume, HostAccess host) {
    this.volume = volume;
    this.host = host;
    this.directory = DataDirectories.of(volume);
    this.probe = new ProbeThread(volume.getStorageID(), directory, host);
  }

  /** Each stream that the DataNode has open on the volume holds one reference. */
  int openStreams() {
    return volume instanceof FsVolumeImpl ? ((FsVolumeImpl) volume).getReferenceCount() : 0;
  }

  /** Reads the counters. The streams are those of all directories on the same hardware. */
  Optional<DiskLoad> load(MeasuredDisk figures, int openStreams, long nowNanos) {
    if (figures.devices().isEmpty()) {
      return Optional.empty();
    }
    if (!figures.devices().equals(gaugedDevices)) {
      gaugedDevices = figures.devices();
      model = host.stats.modelOf(gaugedDevices);
      rotational = host.stats.isRotational(gaugedDevices);
      gauge = new LoadGauge();
      countersOfLastRound = Optional.empty();
    }
    try {
      counters = Optional.of(host.stats.read(figures.devices()));
    } catch (IOException e) {
      counters = Optional.empty();
      host.faults.record(e);
      return Optional.empty();
    }
    Optional<DiskLoad> load =
        gauge.update(
            counters.get(),
            openStreams,
            figures.isMeasured()
                ? OptionalDouble.of(figures.bytesPerSecond())
                : OptionalDouble.empty(),
            nowNanos);
    probe.setStalled(gauge.hasStalled());
    return load;
  }

  /**
   * A disk without a rate cannot be compared with others, but one that hangs needs no comparison.
   */
  boolean hangsUnmeasured() {
    return gauge.hasStalled() && !probe.figures().isMeasured();
  }

  /** Returns what the disk has done since the last call. */
  DiskRound endRound(MeasuredDisk figures) {
    Optional<DiskCounters> work =
        countersOfLastRound.flatMap(before -> counters.flatMap(now -> now.since(before)));
    countersOfLastRound = counters;
    return DiskRound.of(
        figures,
        volume.getStorageType().name(),
        model,
        rotational,
        work,
        gauge.hasStalled(),
        probe.checkup().map(Checkup::takeResults).orElse(ImmutableList.of()));
  }
}
