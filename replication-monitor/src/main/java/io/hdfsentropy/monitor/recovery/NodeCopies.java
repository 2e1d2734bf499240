package io.hdfsentropy.monitor.recovery;

/** One node's part in the copies and decodes that are in flight, as of one round. */
final class NodeCopies {
  /** In tasks, of which the read for a small group is less than one. */
  double running;

  double notStarted;
  double decodes;

  /** The reads for decodes that are older than a heartbeat. */
  double longReads;

  /** The transfers that have begun, whatever their size. */
  int startedStreams;

  /** The transfers that the node's last heartbeat has counted. */
  int inLastHeartbeat;

  /** What its running decodes take of Hadoop's stream limit. */
  int decoderStreams;

  void add(double weight, boolean isDecode, boolean hasStarted) {
    running += weight;
    notStarted += hasStarted ? 0 : weight;
    decodes += isDecode ? weight : 0;
    startedStreams += hasStarted ? 1 : 0;
  }
}
