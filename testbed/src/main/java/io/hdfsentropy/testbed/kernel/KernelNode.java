package io.hdfsentropy.testbed.kernel;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import io.hdfsentropy.testbed.BoundSocketFactory;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.common.Storage;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.jspecify.annotations.Nullable;

/** A DataNode of a {@link KernelCluster}, and its disks. */
public final class KernelNode {
  /** One disk, with the rate that it has when it is well. */
  public final class SlowDisk {
    private final int number;
    private volatile double bytesPerSecond = healthyBytesPerSecond;

    private volatile boolean wasMadeSick;

    private SlowDisk(int number) {
      this.number = number;
    }

    public double bytesPerSecond() {
      return bytesPerSecond;
    }

    public void setRate(double newBytesPerSecond) throws IOException {
      wasMadeSick |= newBytesPerSecond < healthyBytesPerSecond;
      bytesPerSecond = newBytesPerSecond;
      setThrottled(true);
    }

    /** Has this part of the disk's reads fail. */
    public void setErrors(double part) throws IOException {
      wasMadeSick |= part > 0;
      hardware.setErrors(number, part);
    }

    public void heal() throws IOException {
      setErrors(0);
      setRate(healthyBytesPerSecond);
    }

    /** Runs {@code hdfs entropy disks drain} or {@code resume} on the disk's host. */
    public void mark(String verb) throws Exception {
      Configuration conf = new HdfsConfiguration();
      settings.forEach(setting -> conf.set(setting.getKey(), setting.getValue()));
      ToolRun run = ToolRun.of(conf, ToolRun.ENTROPY_CLI, "disks", verb, directory().toString());
      checkState(run.exitCode() == 0, "disks %s failed: %s", verb, run.err());
    }

    /** The block files, without their checksums. */
    public List<Path> blockFiles() throws IOException {
      try (Stream<Path> files = Files.walk(directory())) {
        return files.filter(file -> file.getFileName().toString().matches("blk_-?\\d+")).toList();
      }
    }

    boolean wasMadeSick() {
      return wasMadeSick;
    }

    public Duration busyTime() throws IOException {
      return hardware.busyTime(number);
    }

    void setThrottled(boolean throttled) throws IOException {
      hardware.setRate(number, throttled ? bytesPerSecond : 0);
    }

    String storageId() throws IOException {
      return Storage.readPropertiesFile(directory().resolve("current/VERSION").toFile())
          .getProperty("storageID");
    }

    public Path directory() {
      return hardware.mountPoint(number).resolve("data");
    }
  }

  public final String host;
  public final List<SlowDisk> disks;
  final String address;

  private final double healthyBytesPerSecond;
  private final SlowDisks hardware;
  private final Configuration settings;
  private final Path folder;
  private @Nullable Daemon daemon;

  KernelNode(
      int number,
      KernelCluster.NodeSpec spec,
      SlowDisks hardware,
      int firstDisk,
      Configuration shared,
      Path parent)
      throws IOException {
    this.host = "node" + (number + 1);
    this.address = "127.0.2." + (number + 1);
    this.healthyBytesPerSecond = spec.megabytesPerSecond() * 1e6;
    this.hardware = hardware;
    this.disks =
        IntStream.range(firstDisk, firstDisk + spec.disks()).mapToObj(SlowDisk::new).toList();
    this.folder = parent.resolve(host);
    this.settings = new Configuration(shared);
    if (spec.isMonitored()) {
      settings.addResource(Checkout.file("conf/hdfs-entropy-datanode-site.xml").toUri().toURL());
    }
    settings.set(DFSConfigKeys.DFS_DATANODE_HOST_NAME_KEY, host);
    settings.set(
        DFSConfigKeys.DFS_DATANODE_DATA_DIR_KEY,
        disks.stream().map(disk -> disk.directory().toString()).collect(Collectors.joining(",")));
    for (String key :
        List.of(
            DFSConfigKeys.DFS_DATANODE_ADDRESS_KEY,
            DFSConfigKeys.DFS_DATANODE_IPC_ADDRESS_KEY,
            DFSConfigKeys.DFS_DATANODE_HTTP_ADDRESS_KEY)) {
      settings.set(key, address + ":0");
    }
    BoundSocketFactory.bind(settings, address);
  }

  public double bytesPerSecond() {
    return disks.stream().mapToDouble(SlowDisk::bytesPerSecond).sum();
  }

  public Duration cpuTime() {
    return requireNonNull(daemon).cpuTime();
  }

  void start() throws IOException {
    daemon = new Daemon(DataNode.class, settings, folder, line -> {});
  }

  void stop() {
    if (daemon != null) {
      daemon.close();
    }
  }

  void forgetMeasurements() throws IOException {
    for (SlowDisk disk : disks) {
      Files.deleteIfExists(disk.directory().resolve("hdfs-entropy-disk.json"));
    }
  }
}
