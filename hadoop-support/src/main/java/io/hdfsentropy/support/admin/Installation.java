package io.hdfsentropy.support.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.util.VersionInfo;

/** What is installed in this JVM, in a form that {@code doctor} can compare with another's. */
public final class Installation {
  /** Hadoop has this setting from 3.5, later than the release that the jar is built against. */
  public static final String RANDOM_NODE_ORDER = "dfs.namenode.random.node.order.enabled";

  /** Hadoop's settings that the product's parts depend on. */
  private static final ImmutableList<String> HADOOP_KEYS =
      ImmutableList.of(
          DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
          DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY,
          DFSConfigKeys.DFS_NET_TOPOLOGY_IMPL_KEY,
          CommonConfigurationKeysPublic.NET_TOPOLOGY_IMPL_KEY,
          DFSConfigKeys.DFS_USE_DFS_NETWORK_TOPOLOGY_KEY,
          DFSConfigKeys.DFS_NAMENODE_PLUGINS_KEY,
          DFSConfigKeys.DFS_NAMENODE_AUDIT_LOGGERS_KEY,
          RANDOM_NODE_ORDER);

  private final String jarFingerprint = fingerprintOfJar();

  public ObjectNode describe(Configuration conf, RateTable disks, String disksProblem) {
    ObjectNode installation =
        Json.object()
            .put("hadoopVersion", VersionInfo.getVersion())
            .put("jarSha256", jarFingerprint)
            .put("disksSha256", disks.fingerprint())
            .put("disksRows", disks.rowCount())
            .put("disksProblem", disksProblem);
    ObjectNode settings = installation.putObject("settings");
    for (Map.Entry<String, String> setting : conf) {
      String key = setting.getKey();
      if (key.startsWith(Settings.PREFIX) || HADOOP_KEYS.contains(key)) {
        settings.put(key, expanded(conf, key));
      }
    }
    return installation;
  }

  private static String expanded(Configuration conf, String key) {
    try {
      return conf.getTrimmed(key, "");
    } catch (IllegalStateException e) {
      return conf.getRaw(key);
    }
  }

  /** Returns the jar's SHA-256; empty if the classes are not in a jar that can be read. */
  private static String fingerprintOfJar() {
    try {
      Path jar =
          Paths.get(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return MoreFiles.asByteSource(jar).hash(Hashing.sha256()).toString();
    } catch (IOException | URISyntaxException | RuntimeException e) {
      return "";
    }
  }
}
