package io.hdfsentropy.support.settings;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;

/** Reads {@code dfs.entropy.observe-only} for a daemon. */
public final class ObserveOnly {
  private ObserveOnly() {}

  /** The parts that are left to Hadoop. A mistake in the setting must switch nothing on. */
  public static ImmutableSet<Part> parts(Configuration conf, Logger log) {
    try {
      return Settings.OBSERVE_ONLY.get(conf);
    } catch (InvalidSettingException e) {
      log.error("{}; using true instead", e.getMessage());
      return Sets.immutableEnumSet(EnumSet.allOf(Part.class));
    }
  }
}
