package io.hdfsentropy.placement;

import io.hdfsentropy.core.placement.PlacementStrategy;
import io.hdfsentropy.settings.HadoopSettings;
import io.hdfsentropy.settings.Settings;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings that placement reads. */
final class PlacementSettings {
  private static final Logger LOG = LoggerFactory.getLogger(PlacementSettings.class);

  final PlacementStrategy strategy;
  final boolean overloadedWriterYields;
  final long blockBytes;
  final boolean loadIsJudgedByVolume;

  PlacementSettings(Configuration conf) {
    strategy = Settings.PLACEMENT_STRATEGY.getOrDefault(conf, LOG);
    overloadedWriterYields = Settings.OVERLOADED_WRITER_YIELDS.getOrDefault(conf, LOG);
    blockBytes = HadoopSettings.blockBytes(conf);
    loadIsJudgedByVolume =
        conf.getBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOADBYVOLUME_KEY, false);
  }
}
