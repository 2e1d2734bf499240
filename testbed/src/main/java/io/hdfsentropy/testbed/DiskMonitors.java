package io.hdfsentropy.testbed;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.hadoop.hdfs.server.common.Storage;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.util.ReflectionUtils;
import org.apache.hadoop.util.ServicePlugin;

/**
 * Runs the product's disk monitor on DataNodes of a {@link TestCluster}. The kernel does not see
 * their simulated disks, so each monitor gets a made-up sysfs, and remembers its node's true rate
 * from an earlier run.
 */
public final class DiskMonitors implements Closeable {
  private final TestCluster cluster;
  private final Path sys;
  private final Closer running = Closer.create();

  /** The folder becomes the sysfs. */
  public DiskMonitors(TestCluster cluster, Path sys) throws IOException {
    this.cluster = cluster;
    this.sys = sys;
    layOutSysfs(sys, Path.of(cluster.hdfs().getDataDirectory()));
  }

  /** Makes a sysfs in which the directory's file system is on an idle disk named sda. */
  public static void layOutSysfs(Path sys, Path directory) throws IOException {
    Path disk = Files.createDirectories(sys.resolve("class/block/sda"));
    Files.writeString(disk.resolve("stat"), "0 0 0 0 0 0 0 0 0 0 0\n");
    long device = (Long) Files.getAttribute(directory, "unix:dev");
    String number =
        ((device >> 8) & 0xfff) + ":" + ((device & 0xff) | ((device >> 12) & 0xffffff00L));
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("dev/block")).resolve(number), disk);
  }

  /** Writes what an earlier run of the monitor would have left in a data directory. */
  public static void remember(Path directory, double bytesPerSecond) throws IOException {
    Properties version = Storage.readPropertiesFile(directory.resolve("current/VERSION").toFile());
    Files.writeString(
        directory.resolve("hdfs-entropy-disk.json"),
        JsonNodeFactory.instance
            .objectNode()
            .put("version", 1)
            .put("storageId", version.getProperty("storageID"))
            .put("bytesPerSecond", bytesPerSecond)
            .put("firm", true)
            .put("reliability", 1)
            .put("faultShare", 0)
            .toString());
  }

  /** The nodes must have one disk each. */
  public void startOn(List<TestNode> nodes) throws IOException, ClassNotFoundException {
    for (TestNode node : nodes) {
      DataNode dataNode = cluster.dataNode(node);
      try (FsDatasetSpi.FsVolumeReferences volumes =
          dataNode.getFSDataset().getFsVolumeReferences()) {
        remember(Path.of(volumes.get(0).getBaseURI()), node.hardware().bytesPerSecond());
      }
      dataNode.getConf().set("dfs.entropy.datanode.sysfs", sys.toString());
      Class<? extends ServicePlugin> monitor =
          Class.forName("io.hdfsentropy.datanode.DiskMonitor").asSubclass(ServicePlugin.class);
      running.register(ReflectionUtils.newInstance(monitor, dataNode.getConf())).start(dataNode);
    }
  }

  @Override
  public void close() throws IOException {
    running.close();
  }
}
