package io.hdfsentropy.core.model;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;

/** Whether a DataNode takes part in placement and balancing, or why it does not. */
public enum NodeState {
  IN_SERVICE,
  /** A node that {@code plan --add} tries out. */
  ADDED,
  /** A node that {@code plan --remove} empties. */
  REMOVED,
  DEAD,
  DECOMMISSIONING,
  DECOMMISSIONED,
  ENTERING_MAINTENANCE,
  IN_MAINTENANCE,
  NO_STORAGE,
  UNKNOWN_STATE;

  private static final ImmutableMap<String, NodeState> BY_ADMIN_STATE =
      ImmutableMap.of(
          "in service", IN_SERVICE,
          "normal", IN_SERVICE,
          "decommission in progress", DECOMMISSIONING,
          "decommissioned", DECOMMISSIONED,
          "entering maintenance", ENTERING_MAINTENANCE,
          "in maintenance", IN_MAINTENANCE);

  /** Reads a live node's administrative state, as Hadoop's reports word it. */
  public static NodeState ofLive(String adminState) {
    return BY_ADMIN_STATE.getOrDefault(Ascii.toLowerCase(adminState), UNKNOWN_STATE);
  }

  /** A node that was switched off on purpose is not reported as a loss. */
  public static NodeState ofDead(String adminState) {
    NodeState state = ofLive(adminState);
    return state == DECOMMISSIONED || state == IN_MAINTENANCE ? state : DEAD;
  }
}
