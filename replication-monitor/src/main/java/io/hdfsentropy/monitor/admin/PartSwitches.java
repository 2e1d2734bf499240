package io.hdfsentropy.monitor.admin;

import com.google.common.collect.Maps;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.cluster.PausedParts;
import io.hdfsentropy.support.cluster.SteeredTopology;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyPolicyHooks;

/** Tells who decides each part on this NameNode, and pauses and resumes the parts. */
public final class PartSwitches {
  private final BlockManager blockManager;
  private final PausedParts parts;
  private final boolean hasRecovery;

  PartSwitches(BlockManager blockManager, Configuration conf, boolean hasRecovery) {
    this.blockManager = blockManager;
    this.parts = PausedParts.of(blockManager.getDatanodeManager().getNetworkTopology(), conf);
    this.hasRecovery = hasRecovery;
  }

  /** A sentence for each part that is observing or paused. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    states()
        .forEach(
            (part, state) -> {
              if (state == PartState.OBSERVING) {
                notes.add(
                    "Hadoop decides "
                        + part.decision
                        + ", since "
                        + Settings.OBSERVE_ONLY.name()
                        + " says so."
                        + (part == Part.BALANCER ? " Its balancer empties no drained disk." : ""));
              } else if (state == PartState.PAUSED) {
                notes.add(
                    "Hadoop decides "
                        + part.decision
                        + " until you run hdfs entropy "
                        + Figures.word(part)
                        + " resume.");
              }
            });
    return notes;
  }

  /** The balancer runs elsewhere, so it is named only if this NameNode's settings observe it. */
  Map<Part, PartState> states() {
    Map<Part, PartState> states = new EnumMap<>(Maps.toMap(Part.OF_A_NAMENODE, this::stateOf));
    if (parts.stateOf(Part.BALANCER) == PartState.OBSERVING) {
      states.put(Part.BALANCER, PartState.OBSERVING);
    }
    return states;
  }

  void setPaused(Part part, boolean paused) throws IOException {
    if (!isPresent(part)) {
      throw new IOException(
          part == Part.RECOVERY
              ? "Recovery is Hadoop's, since the monitor could not start; the NameNode's log has"
                  + " the cause"
              : "Hadoop decides "
                  + part.decision
                  + ", since that part is not installed; see hdfs entropy doctor");
    }
    parts.setPaused(part, paused);
  }

  private PartState stateOf(Part part) {
    return isPresent(part) ? parts.stateOf(part) : PartState.ABSENT;
  }

  private boolean isPresent(Part part) {
    switch (part) {
      case PLACEMENT:
        return blockManager.getBlockPlacementPolicy() instanceof EntropyPolicyHooks.Advised
            || blockManager.getStriptedBlockPlacementPolicy() instanceof EntropyPolicyHooks.Advised;
      case STEERING:
        return blockManager.getDatanodeManager().getNetworkTopology() instanceof SteeredTopology;
      case RECOVERY:
        return hasRecovery;
      default:
        return false;
    }
  }
}
