package io.hdfsentropy.support.cluster;

import com.google.common.collect.MapMaker;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.settings.ObserveOnly;
import io.hdfsentropy.support.settings.Part;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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

  private final Map<Part, PartState> paused = new ConcurrentHashMap<>();

  private PausedParts(Configuration conf) {
    ObserveOnly.parts(conf, LOG).forEach(part -> paused.put(part, PartState.OBSERVING));
  }

  /**
   * Returns those of the NameNode that has this topology. A reconfigured policy keeps its state.
   */
  public static PausedParts of(NetworkTopology topology, Configuration conf) {
    return BY_NAMENODE.computeIfAbsent(topology, key -> new PausedParts(conf));
  }

  public boolean isPaused(Part part) {
    return paused.containsKey(part);
  }

  /** The state of a part that is installed. */
  public PartState stateOf(Part part) {
    return paused.getOrDefault(part, PartState.ON);
  }

  /** A pause changes nothing for a part that is still observing. */
  public void setPaused(Part part, boolean isPaused) {
    if (isPaused) {
      paused.putIfAbsent(part, PartState.PAUSED);
    } else {
      paused.remove(part);
    }
  }
}
