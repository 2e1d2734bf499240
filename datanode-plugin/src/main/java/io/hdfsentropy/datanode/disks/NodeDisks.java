package io.hdfsentropy.datanode.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.annotations.VisibleForTesting;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.net.InetAddresses;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.datanode.kernel.NetworkLink;
import io.hdfsentropy.support.host.UncachedReader;
import io.hdfsentropy.support.host.UncachedReaders;
import io.hdfsentropy.support.reports.DescriptionFormat;
import io.hdfsentropy.support.runtime.FaultLog;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;

/** A DataNode's disks and link. No call touches a disk, so none hangs with one. Thread-safe. */
public final class NodeDisks {
  /** Several NameNodes may be due a report at once, and counters need time to move. */
  private static final Duration LEAST_SAMPLE_PAUSE = Duration.ofMillis(250);

  private final Path sys;
  private final HostAccess host;
  private final Map<String, WatchedDisk> byStorageId = new TreeMap<>();
  private final NodeHealth health = new NodeHealth();
  private Optional<NetworkLink> link = Optional.empty();
  private String address = "";
  private NodeLoad latest =
      NodeLoad.unknown(new MeasuredNode(ImmutableList.of(), OptionalDouble.empty()));
  private long sampledAtNanos = System.nanoTime() - LEAST_SAMPLE_PAUSE.toNanos();
  private boolean stopped;

  /** The paths are where Linux's sysfs is mounted, and where smartctl's output is saved. */
  public NodeDisks(Path sys, Path smartFolder, FaultLog faults) {
    this(sys, smartFolder, new UncachedReaders()::open, faults);
  }

  @VisibleForTesting
  NodeDisks(Path sys, Path smartFolder, Function<Path, UncachedReader> readers, FaultLog faults) {
    this.sys = sys;
    this.host = new HostAccess(sys, smartFolder, readers, faults);
  }

  /** Follows these volumes from now on. Disks may be added, removed or fail at any time. */
  public synchronized void follow(List<FsVolumeSpi> volumes) {
    byStorageId
        .values()
        .removeIf(
            disk -> {
              boolean isGone = !volumes.contains(disk.volume);
              if (isGone) {
                disk.probe.stop();
              }
              return isGone;
            });
    for (FsVolumeSpi volume : volumes) {
      if (!stopped
          && !byStorageId.containsKey(volume.getStorageID())
          && isOnADisk(volume)
          && byStorageId.size() < DescriptionFormat.MAX_DISKS) {
        WatchedDisk disk = new WatchedDisk(volume, host);
        disk.probe.start();
        byStorageId.put(volume.getStorageID(), disk);
      }
    }
  }

  /** Brings the disks' health up to date. Call it about once a second. */
  public synchronized void examine(Surroundings around) {
    NodeLoad load = sample();
    List<WatchedDisk> disks = ImmutableList.copyOf(byStorageId.values());
    // A sample may be a moment older than a change of the volumes.
    if (Lists.transform(load.node.disks, MeasuredDisk::id)
        .equals(ImmutableList.copyOf(byStorageId.keySet()))) {
      health.update(disks, load, around);
      // A report that is sent before the next sample must not lack a mark.
      latest = load.with(describe(disks));
    }
  }

  /** This node's part in the figures that the cluster's disks are compared with. */
  public synchronized TypicalSlowdowns slowdowns() {
    return health.slowdowns();
  }

  synchronized long stateChanges() {
    return health.stateChanges();
  }

  /** Follows the interface that has the address under which clients reach the DataNode. */
  public synchronized void followLinkOf(String ipAddress) throws SocketException {
    if (!ipAddress.equals(address) && InetAddresses.isInetAddress(ipAddress)) {
      link =
          Optional.ofNullable(NetworkInterface.getByInetAddress(InetAddresses.forString(ipAddress)))
              .map(
                  own -> new NetworkLink(sys, (own.isVirtual() ? own.getParent() : own).getName()));
      address = ipAddress;
    }
  }

  /** Returns the present load. Its node is the same object until a lasting figure changes. */
  public synchronized NodeLoad sample() {
    long nowNanos = System.nanoTime();
    if (nowNanos - sampledAtNanos < LEAST_SAMPLE_PAUSE.toNanos()) {
      return latest;
    }
    sampledAtNanos = nowNanos;
    List<WatchedDisk> disks = ImmutableList.copyOf(byStorageId.values());
    double linkBusy = link.map(known -> known.update(nowNanos)).orElse(0.0);
    MeasuredNode node = describe(disks);
    int[] streamsOfGroup = new int[disks.size()];
    for (int i = 0; i < disks.size(); i++) {
      streamsOfGroup[node.groupOf(i)] += disks.get(i).openStreams();
    }
    List<Optional<DiskLoad>> loads = new ArrayList<>();
    for (int i = 0; i < disks.size(); i++) {
      loads.add(disks.get(i).load(node.disks.get(i), streamsOfGroup[node.groupOf(i)], nowNanos));
    }
    latest = new NodeLoad(node, loads, linkBusy);
    return latest;
  }

  public synchronized void stop() {
    stopped = true;
    follow(ImmutableList.of());
  }

  private MeasuredNode describe(List<WatchedDisk> disks) {
    List<MeasuredDisk> probed =
        ImmutableList.copyOf(
            Lists.transform(disks, disk -> disk.probe.figures().withHealth(disk.health)));
    // The counters of a shared cache hold the others' work too, so they can be neither told apart
    // nor added.
    List<MeasuredDisk> figures =
        probed.stream()
            .map(
                disk ->
                    probed.stream().anyMatch(disk::partlyOverlaps)
                        ? MeasuredDisk.without(
                                disk.id(),
                                disk.directory(),
                                disk.devices(),
                                MeasuredDisk.State.UNMEASURABLE)
                            .withHealth(disk.health())
                        : disk)
            .collect(toImmutableList());
    OptionalDouble speed = link.map(NetworkLink::lastingSpeed).orElse(OptionalDouble.empty());
    return figures.equals(latest.node.disks) && speed.equals(latest.node.linkBytesPerSecond)
        ? latest.node
        : new MeasuredNode(figures, speed);
  }

  private static boolean isOnADisk(FsVolumeSpi volume) {
    return volume.getStorageType() != StorageType.RAM_DISK
        && volume.getStorageType() != StorageType.PROVIDED;
  }
}
