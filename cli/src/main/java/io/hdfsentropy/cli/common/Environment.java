package io.hdfsentropy.cli.common;

import com.google.common.primitives.Ints;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.cli.nodes.SavedReport;
import io.hdfsentropy.core.forecast.NodeManagerLimit;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.disks.DisksFile;
import io.hdfsentropy.support.disks.DisksLocation;
import io.hdfsentropy.support.io.UserFiles;
import io.hdfsentropy.support.settings.Setting;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Where a command runs. Commands get at Hadoop only through this, so they also load without it. */
public interface Environment {
  /** One of Hadoop's settings; empty if it is not set, or if there is no Hadoop. */
  Optional<String> hadoopSetting(String key);

  /** Returns the live cluster, or fails with the reason if there is no Hadoop or no HDFS set. */
  default LiveCluster cluster() throws IOException {
    // Asked for first, since "new" would load the class, and that needs Hadoop.
    Configuration conf = hadoopConf("a cluster");
    return new LiveCluster(conf);
  }

  /** Returns Hadoop's settings, or fails by saying what the command needs, such as "a Router". */
  default Configuration hadoopConf(String need) throws IOException {
    throw new IOException("this needs " + need + ", and there is no Hadoop on this host");
  }

  /** Returns the class path, which includes Hadoop's configuration directory. */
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
  default RateTable disks(@Nullable String file) throws IOException {
    return disks(file, setting(Settings.RELIABILITY));
  }

  default RateTable disks(@Nullable String file, ReliabilityModel model) throws IOException {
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

  default int replication() {
    return hadoopSetting("dfs.replication").map(Ints::tryParse).orElse(3);
  }
}
