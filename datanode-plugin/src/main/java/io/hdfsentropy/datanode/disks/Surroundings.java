package io.hdfsentropy.datanode.disks;

import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.support.marks.DiskMark;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What bears on the disks' health from outside them, at one moment. */
public final class Surroundings {
  private final Map<Path, DiskMark> marks;
  final TypicalSlowdowns cluster;
  final boolean hasVolumePolicy;
  final int nameservices;

  public Surroundings(
      Map<Path, DiskMark> marks,
      TypicalSlowdowns cluster,
      boolean hasVolumePolicy,
      int nameservices) {
    this.marks = marks;
    this.cluster = cluster;
    this.hasVolumePolicy = hasVolumePolicy;
    this.nameservices = nameservices;
  }

  Optional<DiskMark> markOf(WatchedDisk disk) {
    return Optional.ofNullable(marks.get(disk.directory))
        .filter(mark -> mark.appliesTo(disk.volume.getStorageID()));
  }
}
