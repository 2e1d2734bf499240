package io.hdfsentropy.core.moves;

/** Why something did not move. */
public enum SkipReason {
  PINNED("replicas are pinned to their nodes", Scope.RUN),
  FAILED("replicas had a move fail or time out; the log has each cause", Scope.RUN),
  REFUSED(
      "replicas were put off because a node was running all the moves that it allows", Scope.RUN),
  PLACEMENT(
      "replicas could go to no node that needs data without breaking the placement policy",
      Scope.ITERATION),
  NO_ROOM("replicas are larger than what any node still needs", Scope.ITERATION),
  NOWHERE_TO_GO(
      "replicas could go to no node that has room, lacks them, and suits the placement policy",
      Scope.ITERATION),
  KEPT("replicas are under kept paths, and stay where their readers are", Scope.ITERATION),
  HOT("replicas are hot, and moving them would unbalance the request load", Scope.ITERATION),
  TOO_HOT("replicas would overload any node that has room for them", Scope.ITERATION),
  NODES_FAILING(
      "replicas could move only through nodes on which moves keep failing", Scope.ITERATION),
  TOO_SMALL(
      "nodes have only blocks smaller than dfs.balancer.getBlocks.min-block-size", Scope.ITERATION),
  LISTING_FAILED("nodes' blocks could not be listed; the log has each cause", Scope.ITERATION),
  NOT_LISTED(
      "nodes have no finished block in this pool, or have sent no block report since a failover",
      Scope.ITERATION);

  /** Whether a skip is a thing that happened, or a state that the next iteration judges afresh. */
  public enum Scope {
    RUN,
    ITERATION
  }

  /** Whether trying again later may help. */
  boolean isTemporary() {
    return this == FAILED || this == REFUSED || this == LISTING_FAILED || this == NOT_LISTED;
  }

  /** Whether it is the balancer's duty to leave the replica, so that the run has not failed. */
  public boolean isARule() {
    return this == PLACEMENT || this == KEPT || this == HOT;
  }

  /** The text that follows the count in the summary, as in "3 replicas are pinned...". */
  public final String explanation;

  public final Scope scope;

  SkipReason(String explanation, Scope scope) {
    this.explanation = explanation;
    this.scope = scope;
  }
}
