package io.hdfsentropy.datanode.disks;

import io.hdfsentropy.datanode.kernel.DiskStats;
import io.hdfsentropy.support.host.BlockDevices;
import io.hdfsentropy.support.host.UncachedReader;
import io.hdfsentropy.support.runtime.FaultLog;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/** How the disks of one DataNode are found, counted and read. */
final class HostAccess {
  final BlockDevices blockDevices;
  final DiskStats stats;
  final Function<Path, UncachedReader> readers;
  final Path smartFolder;
  final FaultLog faults;

  private final Map<Set<String>, Lock> probeLocks = new ConcurrentHashMap<>();

  HostAccess(Path sys, Path smartFolder, Function<Path, UncachedReader> readers, FaultLog faults) {
    this.smartFolder = smartFolder;
    this.readers = readers;
    this.blockDevices = new BlockDevices(sys);
    this.stats = new DiskStats(sys);
    this.faults = faults;
  }

  /** Directories on the same disks take turns, or each probe would be the other's load. */
  Lock probeLockOf(Set<String> disks) {
    return probeLocks.computeIfAbsent(disks, key -> new ReentrantLock(/* fair= */ true));
  }
}
