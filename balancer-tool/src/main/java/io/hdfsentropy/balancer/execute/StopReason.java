package io.hdfsentropy.balancer.execute;

import org.apache.hadoop.hdfs.server.balancer.ExitStatus;

/** How balancing a nameservice ended. The stock balancer's sentences stay, as scripts use them. */
enum StopReason {
  BALANCED(ExitStatus.SUCCESS, "The cluster is balanced. Exiting..."),
  MAX_BYTES(ExitStatus.SUCCESS, "Not balanced yet: -maxBytes is used up. Exiting..."),
  MAX_DURATION(ExitStatus.SUCCESS, "Not balanced yet: -maxDuration is over. Exiting..."),
  BALANCED_WITHIN_LISTS(
      ExitStatus.SUCCESS, "The source and target lists allow no more moves. Exiting..."),
  LISTS_ALLOW_NOTHING(
      ExitStatus.NO_MOVE_BLOCK,
      "No block can be moved between the nodes that the source and target lists allow. Exiting..."),
  RULES_ALLOW_NO_MORE(
      ExitStatus.SUCCESS, "The cluster is as balanced as the rules allow. Exiting..."),
  AS_EVEN_AS_BLOCKS_ALLOW(
      ExitStatus.SUCCESS, "No further move would even out the request load. Exiting..."),

  STOPPED(ExitStatus.INTERRUPTED, "Not balanced yet: told to stop. Exiting..."),
  NOTHING_MOVABLE(ExitStatus.NO_MOVE_BLOCK, "No block can be moved. Exiting..."),
  STUCK(
      ExitStatus.NO_MOVE_BLOCK,
      "No block can be moved but a few, which do not bring the goal nearer. Exiting..."),
  NOT_DRAINED(
      ExitStatus.NO_MOVE_BLOCK,
      "No block can be moved: the other nodes have no room for what a drained node holds."
          + " Exiting..."),
  IDLE(
      ExitStatus.NO_MOVE_PROGRESS,
      "No block has been moved for as many iterations as -idleiterations allows. Exiting..."),
  NOTHING_FREED(
      ExitStatus.NO_MOVE_PROGRESS,
      "Moves free no space: the NameNode postpones deletions, as it does after a start or a"
          + " failover until DataNodes send block reports. Exiting..."),
  UPGRADING(
      ExitStatus.UNFINALIZED_UPGRADE,
      "An upgrade is not finalized, so moves would free no space; see -runDuringUpgrade."
          + " Exiting...");

  final ExitStatus status;
  final String sentence;

  StopReason(ExitStatus status, String sentence) {
    this.status = status;
    this.sentence = sentence;
  }

  boolean isOutOfBudget() {
    return this == MAX_BYTES || this == MAX_DURATION;
  }
}
