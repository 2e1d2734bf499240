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

  NodeRole role = NodeRole.of(1, 1, Double.POSITIVE_INFINITY, 1);

  /** Whether the node has sent, received or given up a replica lately. */
  boolean isInvolved;

  /** Until when the node has, or had, more work from moves than a baseline allows. */
  long disturbedUntilMillis = Long.MIN_VALUE;

  /** False if its own moves kept the last baseline from timing any of its reads. */
  boolean hasBaseline;

  double clientsAtLastPoll;

  ClientLatency baseline = new ClientLatency();
  ClientLatency recent = new ClientLatency();

  private final Queue<Integer> earlierPeaks = EvictingQueue.create(HEARTBEAT_LAG_POLLS);
  private final Queue<Integer> earlierMoves = EvictingQueue.create(HEARTBEAT_LAG_POLLS);
  private int moves;
  private double disksInUse;
  private int peakMoves;
  private int clientTransfers;
  private OptionalInt clientStreams = OptionalInt.empty();
  private double readers;
  private long readersKnownUntilMillis = Long.MIN_VALUE;

  int moves() {
    return moves;
  }

  void disturbUntil(long millis) {
    disturbedUntilMillis = Math.max(disturbedUntilMillis, millis);
  }

  /** Allows for queues that take long to drain, and for kernels that write back later. */
  boolean wasUndisturbedSince(long millis) {
    return moves == 0 && millis - WriteBacks.LONGEST_DELAY_MILLIS >= disturbedUntilMillis;
  }

  /** The move keeps a disk busy for this part of its time. */
  void moveStarted(double part) {
    peakMoves = Math.max(peakMoves, ++moves);
    disksInUse += part;
  }

  void moveEnded(double part) {
    // Rounding must leave nothing behind.
    disksInUse = --moves == 0 ? 0 : disksInUse - part;
  }

  /** How many clients share a disk with a move, as of the last poll. */
  double clientsSharing() {
    return disksInUse * clientsOfADisk();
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

  /** Goes on trusting the count of readers, if it was still trusted at the earlier time. */
  void keepReaders(long knownAtMillis, long untilMillis) {
    if (knownAtMillis <= readersKnownUntilMillis) {
      readersKnownUntilMillis = untilMillis;
    }
  }

  /** How many clients the node serves at once; 0 if it is idle. */
  double clients(long nowMillis) {
    // The disks also show writers and short-circuit readers, which no count of served reads has.
    return nowMillis <= readersKnownUntilMillis
        ? Math.max(readers, clientStreams.orElse(0))
        : clientStreams.orElse(clientTransfers);
  }

  double clientsOfADisk() {
    return clientsAtLastPoll / role.disks();
  }

  NodeConditions conditions(long nowMillis) {
    return NodeConditions.of(role.speed(), role.disks(), moves, clients(nowMillis));
  }
}
