package io.hdfsentropy.cli.disks.probe;

import static java.util.Comparator.comparingInt;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.support.host.BlockDevices;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The data directories that share a disk, and so have one rate between them. */
final class DataDevice {
  final List<Path> directories = new ArrayList<>();
  final Set<String> storageTypes = new TreeSet<>();

  /** The names of the physical disks; empty if the system does not tell. */
  final Set<String> disks = new TreeSet<>();

  private final Set<Long> fileSystems = new HashSet<>();

  private DataDevice() {}

  static ImmutableList<DataDevice> group(List<DataDirectory> directories, BlockDevices blockDevices)
      throws IOException {
    Map<DataDirectory, Set<String>> disksOf = new HashMap<>();
    for (DataDirectory directory : directories) {
      disksOf.put(directory, blockDevices.disksUnder(directory.path()));
    }
    // An array comes before the single disks that it spans, so that it stands for them.
    List<DataDirectory> widestFirst = new ArrayList<>(directories);
    widestFirst.sort(
        comparingInt(directory -> -disksOf.getOrDefault(directory, Collections.emptySet()).size()));
    List<DataDevice> devices = new ArrayList<>();
    for (DataDirectory directory : widestFirst) {
      Set<String> disks = disksOf.getOrDefault(directory, Collections.emptySet());
      long fileSystem = BlockDevices.deviceNumber(directory.path());
      DataDevice device =
          devices.stream()
              .filter(
                  known ->
                      known.fileSystems.contains(fileSystem)
                          || !Collections.disjoint(known.disks, disks))
              .findFirst()
              .orElseGet(DataDevice::new);
      if (device.directories.isEmpty()) {
        devices.add(device);
      }
      device.directories.add(directory.path());
      device.storageTypes.add(directory.storageType());
      device.disks.addAll(disks);
      device.fileSystems.add(fileSystem);
    }
    return ImmutableList.copyOf(devices);
  }

  Path measuredDirectory() {
    return directories.get(0);
  }
}
