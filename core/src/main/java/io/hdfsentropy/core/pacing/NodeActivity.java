package io.hdfsentropy.core.pacing;

import com.google.common.collect.EvictingQueue;
import com.google.common.primitives.Ints;
import java.util.Collections;
import java.util.OptionalInt;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What the balancer and the clients are doing on one node. */
final class NodeActivity {
  /** A heartbeat can be this many polls old, and counts the moves that ran at its time. */
  private static final int HEARTBEAT_LAG_POLLS = 3;

  private static final double WEIGHT_OF_A_SAMPLE = 0.3;

  NodeRole role = NodeRole.of(1, 1);

  /** Whether the node has sent, received or given up a replica under this plan. */
  boolean isInvolved;

  /** When the node last ran more moves than a baseline allows. */
  long disturbedAtMillis = Long.MIN_VALUE;

  ClientLatency baseline = new ClientLatency();
  ClientLatency recent = new ClientLatency();

  private final Queue<Integer> earlierPeaks = EvictingQueue.create(HEARTBEAT_LAG_POLLS);
  private final Queue<Integer> earlierMoves = EvictingQueue.create(HEARTBEAT_LAG_POLLS);
  private int moves;
  private int peakMoves;
  private int clientTransfers;
  private OptionalInt clientStreams = OptionalInt.empty();
  private double readers;
  private long readersKnownUntilMillis = Long.MIN_VALUE;
  private long lastEndMillis = Long.MIN_VALUE / 2;
  private long lastMoveMillis;

  int moves() {
    return moves;
  }

  void moveStarted() {
    isInvolved = true;
    peakMoves = Math.max(peakMoves, ++moves);
  }

  void moveEnded(long tookMillis, long nowMillis) {
    moves--;
    lastMoveMillis = tookMillis;
    lastEndMillis = nowMillis;
  }

  /**
   * Returns the clients' part of a heartbeat's transfers. The balancer's part is known only within
   * a range, so the last estimate is kept as far as that range allows.
   */
  int poll(int transfers) {
    earlierPeaks.add(peakMoves);
    earlierMoves.add(moves);
    peakMoves = moves;
    clientTransfers =
        Math.max(
            0,
            Ints.constrainToRange(
                clientTransfers,
                transfers - Collections.max(earlierPeaks),
                transfers - Collections.min(earlierMoves)));
    return clientTransfers;
  }

  /**
   * Takes the streams that wait for the disks, or null if they are not known, just after a poll.
   * Any number of the moves may be among them, so here too the last estimate is kept as far as can
   * be.
   */
  void measure(@Nullable Integer streams) {
    clientStreams =
        streams == null
            ? OptionalInt.empty()
            : OptionalInt.of(
                Ints.constrainToRange(
                    clientStreams.orElse(0), streams - Collections.max(earlierPeaks), streams));
  }

  void sample(ReadSample sample, long memoryMillis) {
    boolean isFirst = sample.toMillis() > readersKnownUntilMillis;
    readers =
        isFirst ? sample.readers() : readers + WEIGHT_OF_A_SAMPLE * (sample.readers() - readers);
    readersKnownUntilMillis = sample.toMillis() + memoryMillis;
  }

  /** How many clients the node serves at once; 0 if it is idle. */
  double clients(long nowMillis) {
    // The disks also show writers and short-circuit readers, which no count of served reads has.
    return nowMillis <= readersKnownUntilMillis
        ? Math.max(readers, clientStreams.orElse(0))
        : clientStreams.orElse(clientTransfers);
  }

  /** An allowance under 1 is the part of the time in which one move may run. */
  boolean hasRoomWithin(double allowance, long nowMillis) {
    if (allowance >= 1) {
      return moves < (int) allowance;
    }
    return moves == 0
        && allowance > 0
        && nowMillis >= lastEndMillis + lastMoveMillis * (1 / allowance - 1);
  }
}
