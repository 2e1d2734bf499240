package io.hdfsentropy.support.cluster;

import com.google.common.collect.MapMaker;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateSource;
import io.hdfsentropy.support.disks.DisksFileWatcher;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;

/** A NameNode's one source of rates: the disks file, and what its DataNodes have measured. */
public final class NameNodeRates implements RateSource {
  /** The key is a NameNode's topology, since that is the only object that all its parts see. */
  private static final Map<NetworkTopology, NameNodeRates> BY_NAMENODE =
      new MapMaker().weakKeys().makeMap();

  public final DisksFileWatcher disksFile;
  public final Measurements measurements = new Measurements();

  private NameNodeRates(Configuration conf) {
    disksFile = new DisksFileWatcher(conf);
  }

  /**
   * Returns the rates of the NameNode that has this topology, having read the disks file. The
   * settings replace earlier ones, since a policy that is reconfigured brings the newest.
   */
  public static NameNodeRates of(NetworkTopology topology, Configuration conf) {
    NameNodeRates known = BY_NAMENODE.get(topology);
    if (known == null) {
      return BY_NAMENODE.computeIfAbsent(topology, key -> new NameNodeRates(conf));
    }
    known.disksFile.follow(conf);
    return known;
  }

  @Override
  public RateSnapshot current() {
    return disksFile.current().with(measurements.published());
  }
}
