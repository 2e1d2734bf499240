package io.hdfsentropy.support.cluster;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Sets;
import io.hdfsentropy.support.settings.ObserveOnly;
import io.hdfsentropy.support.settings.Part;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The parts of one NameNode that leave their decisions to Hadoop. Those that it only observes start
 * paused. Thread-safe.
 */
public final class PausedParts {
  private static final Logger LOG = LoggerFactory.getLogger(PausedParts.class);

  /** The key is a NameNode's topology, as in {@link NameNodeRates}. */
  private static final Map<NetworkTopology, PausedParts> BY_NAMENODE =
      new MapMaker().weakKeys().makeMap();

  private volatile ImmutableSet<Part> observed;
  private volatile ImmutableSet<Part> paused;

  private PausedParts(Configuration conf) {
    observed = ObserveOnly.parts(conf, LOG);
    paused = observed;
  }

  /**
   * Returns those of the NameNode that has this topology. A reconfigured policy keeps its state.
   */
  public static PausedParts of(NetworkTopology topology, Configuration conf) {
    return BY_NAMENODE.computeIfAbsent(topology, key -> new PausedParts(conf));
  }

  public boolean isPaused(Part part) {
    return paused.contains(part);
  }

  /** Whether the part started paused, and has never been resumed. */
  public boolean isObserved(Part part) {
    return observed.contains(part);
  }

  public synchronized void setPaused(Part part, boolean isPaused) {
    Set<Part> one = EnumSet.of(part);
    if (!isPaused) {
      observed = Sets.immutableEnumSet(Sets.difference(observed, one));
    }
    paused =
        Sets.immutableEnumSet(isPaused ? Sets.union(paused, one) : Sets.difference(paused, one));
  }
}
