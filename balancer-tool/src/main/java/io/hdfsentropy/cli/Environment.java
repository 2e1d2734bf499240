package io.hdfsentropy.cli;

import io.hdfsentropy.cluster.DisksLocation;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.DisksFile;
import io.hdfsentropy.core.disks.ReliabilityModel;
import io.hdfsentropy.core.plan.NodeListing;
import io.hdfsentropy.core.plan.NodeManagerLimit;
import io.hdfsentropy.core.report.SavedReport;
import io.hdfsentropy.settings.Setting;
import io.hdfsentropy.settings.Settings;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a command runs. The verbs reach Hadoop only through this, so they load without it. */
interface Environment {
  /** One of Hadoop's settings; empty if it is not set, or if there is no Hadoop. */
  Optional<String> hadoopSetting(String key);

  /** Fails, with the reason, where there is no Hadoop or its settings name no HDFS. */
  default Cluster cluster() throws IOException {
    throw new IOException("this needs a cluster, and there is no Hadoop on this host");
  }

  /** Asks the Router that Hadoop's settings name. */
  default Mount mount(String path) throws IOException {
    throw new IOException("this needs a Router, and there is no Hadoop on this host");
  }

  /** The first two are URIs. The staging directory lies in the target directory. */
  default Mount.Relocation relocation(String source, String targetDirectory, String stagingName)
      throws IOException {
    throw new IOException("this needs a cluster, and there is no Hadoop on this host");
  }

  /** Has Hadoop's configuration directory. */
  default ClassLoader classPath() {
    return Environment.class.getClassLoader();
  }

  default <T> T setting(Setting<T> setting) {
    return hadoopSetting(setting.name())
        .map(text -> setting.parse(setting.name(), text))
        .orElseGet(setting::defaultValue);
  }

  default NodeManagerLimit nodeManagerLimit() {
    return new NodeManagerLimit(hadoopSetting(NodeManagerLimit.KEY));
  }

  /** The file that the operator names, or else the one that the settings name. */
  default DiskTable disks(@Nullable String file) throws IOException {
    return disks(file, setting(Settings.RELIABILITY));
  }

  default DiskTable disks(@Nullable String file, ReliabilityModel model) throws IOException {
    return file == null
        ? new DisksLocation(setting(Settings.DISKS_FILE), classPath(), model).load()
        : DisksFile.parse(file, UserFiles.read(file, DisksFile.MAX_BYTES), model);
  }

  /** The nodes of a saved report, or else of the cluster. */
  default NodeListing nodes(@Nullable String report) throws IOException {
    if (report != null) {
      return SavedReport.parse(report, UserFiles.read(report, SavedReport.MAX_BYTES));
    }
    NodeListing listing = cluster().nodes();
    if (listing.nodes().isEmpty()) {
      throw new IOException("the cluster has no DataNode that is live and in service");
    }
    return listing;
  }
}
