package io.hdfsentropy.cli;

import com.google.common.base.Strings;
import io.hdfsentropy.core.plan.NodeManagerLimit;
import io.hdfsentropy.settings.HadoopSettings;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** A host with Hadoop. */
final class HadoopEnvironment implements Environment {
  private final Configuration conf;

  HadoopEnvironment(Configuration conf) {
    this.conf = conf;
  }

  @Override
  public Optional<String> hadoopSetting(String key) {
    return Optional.ofNullable(Strings.emptyToNull(conf.getTrimmed(key)));
  }

  @Override
  public Cluster cluster() throws IOException {
    return new HadoopCluster(conf);
  }

  @Override
  public Mount mount(String path) throws IOException {
    try {
      return RouterMount.named(path, conf);
    } catch (NoClassDefFoundError e) {
      throw new IOException("this needs hadoop-hdfs-rbf on the class path", e);
    }
  }

  @Override
  public Mount.Relocation relocation(String source, String targetDirectory, String stagingName)
      throws IOException {
    return new HdfsRelocation(source, targetDirectory, stagingName, conf);
  }

  @Override
  public NodeManagerLimit nodeManagerLimit() {
    return HadoopSettings.nodeManagerLimit(conf);
  }

  @Override
  public ClassLoader classPath() {
    return conf.getClassLoader();
  }
}
