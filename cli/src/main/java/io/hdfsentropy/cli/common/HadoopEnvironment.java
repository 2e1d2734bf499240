package io.hdfsentropy.cli.common;

import com.google.common.base.Strings;
import io.hdfsentropy.core.forecast.NodeManagerLimit;
import io.hdfsentropy.support.settings.HadoopSettings;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** A host with Hadoop. */
public final class HadoopEnvironment implements Environment {
  private final Configuration conf;

  public HadoopEnvironment(Configuration conf) {
    this.conf = conf;
  }

  @Override
  public Optional<String> hadoopSetting(String key) {
    return Optional.ofNullable(Strings.emptyToNull(conf.getTrimmed(key)));
  }

  @Override
  public Configuration hadoopConf(String need) {
    return conf;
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
