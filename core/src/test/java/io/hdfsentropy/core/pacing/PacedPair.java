package io.hdfsentropy.core.pacing;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.DoubleSupplier;

/**
 * A proxy and a target with an endless supply of moves, in simulated time. Each has a number of
 * disks, so that so many moves run at full speed, and each move slows its reads by one disk's part.
 */
final class PacedPair {
  static final long BLOCK = 1000;

  private static final int STEP_MILLIS = 10;

  /** A disk needs 200 ms for a block, however soon the move ends. */
  private static final double DISK_BYTES_PER_SECOND = 5.0 * BLOCK;

  private static final int SLOTS = 12;

  private int disks = 1;
  int readsPerSecond;
  double secondsARead = 0.05;

  /** For how many seconds JMX caches its figures; 0 if it cannot be reached. */
  int jmxSeconds = 1;

  /** Clients that wait for each read show in the heartbeats as a constant number. */
  boolean clientsWait;

  /** How many times a disk's part a move slows the reads by; caches make it less, seeks more. */
  double harmFactor = 1;

  /** How many seconds after a move the reads feel it. */
  int writeBackSeconds;

  /** How many times a disk's part each block slows the target's reads by, 32 seconds later. */
  double writeBackFactor;

  double moveMillis = 200;
  DoubleSupplier moveNoise = () -> 1;
  DoubleSupplier readNoise = () -> 1;
  long now;

  private final Queue<Double> unfeltMoves = new ArrayDeque<>();
  private final Queue<Integer> unwrittenBlocks = new ArrayDeque<>(Collections.nCopies(32, 0));
  private double unreportedSeconds;
  private final Pacer pacer;
  private final Map<Move, Double> millisLeft = new LinkedHashMap<>();

  /** Means over a stretch of time. */
  record Stretch(double moves, double slowdown, double bytesPerSecond) {}

  PacedPair(Pacer pacer) {
    this.pacer = pacer;
  }

  /** Returns a pair for which a plan without end has begun. */
  static PacedPair planned(AdaptivePacer pacer, int disks, int readsPerSecond) {
    PacedPair pair = new PacedPair(pacer);
    pair.disks = disks;
    pair.beginPlan();
    pair.readsPerSecond = readsPerSecond;
    return pair;
  }

  static Move move(boolean isWithinRack) {
    return new Move(
        Replica.of(1, 1, BLOCK, "proxy", "DISK", List.of("proxy")),
        "proxy",
        "target",
        isWithinRack);
  }

  /** Abandons the moves that run, as the end of an iteration does. */
  void beginPlan() {
    millisLeft.keySet().forEach(move -> pacer.ended(move, /* succeeded= */ false, now));
    millisLeft.clear();
    ((AdaptivePacer) pacer)
        .beginPlan(
            Map.of(
                "proxy",
                NodeRole.of(1, disks, DISK_BYTES_PER_SECOND, 0.5),
                "target",
                NodeRole.of(1, disks, DISK_BYTES_PER_SECOND, 1.1)),
            Long.MAX_VALUE,
            Duration.ofSeconds(1),
            now);
  }

  Stretch run(int seconds) {
    double moves = 0;
    double writes = 0;
    int ended = 0;
    for (int second = 0; second < seconds; second++) {
      double movesThisSecond = 0;
      int endedBefore = ended;
      for (long end = now + 1000; now < end; now += STEP_MILLIS) {
        ended += step();
        movesThisSecond += millisLeft.size() * STEP_MILLIS / 1000.0;
      }
      unfeltMoves.add(movesThisSecond);
      unwrittenBlocks.add(ended - endedBefore);
      // Only one of the two nodes writes, so the mean read bears half.
      double written =
          writeBackFactor * unwrittenBlocks.remove() * BLOCK / DISK_BYTES_PER_SECOND / 2;
      double felt = unfeltMoves.size() > writeBackSeconds ? unfeltMoves.remove() : 0;
      report((harmFactor * felt + written) / disks);
      writes += written / seconds;
      moves += movesThisSecond / seconds;
    }
    return new Stretch(
        moves, (harmFactor * moves + writes) / disks, (double) ended * BLOCK / seconds);
  }

  private int step() {
    double done = STEP_MILLIS * Math.min(1, (double) disks / millisLeft.size());
    millisLeft.replaceAll((move, left) -> left - done);
    List<Move> ended = List.copyOf(Maps.filterValues(millisLeft, left -> left <= 0).keySet());
    for (Move move : ended) {
      millisLeft.remove(move);
      pacer.ended(move, true, now);
    }
    while (millisLeft.size() < SLOTS && pacer.admits("proxy", now) && pacer.admits("target", now)) {
      Move move = move(/* isWithinRack= */ false);
      millisLeft.put(move, moveMillis * moveNoise.getAsDouble());
      pacer.started(move, now);
    }
    return ended.size();
  }

  private void report(double slowdown) {
    if (pacer instanceof AdaptivePacer adaptive) {
      double readSeconds = readsPerSecond * secondsARead * (1 + slowdown) * readNoise.getAsDouble();
      List<String> nodes = List.of("proxy", "target");
      unreportedSeconds += readSeconds;
      boolean isFresh = jmxSeconds > 0 && now % (1000L * jmxSeconds) == 0;
      adaptive.observe(
          Maps.toMap(
              nodes,
              node ->
                  millisLeft.size()
                      + (int)
                          Math.round(clientsWait ? readsPerSecond * secondsARead : readSeconds)),
          Map.of(),
          isFresh && readsPerSecond > 0
              ? Lists.transform(
                  nodes,
                  node ->
                      ReadSample.of(
                          node,
                          now - 1000L * jmxSeconds,
                          now,
                          (long) readsPerSecond * jmxSeconds,
                          unreportedSeconds))
              : List.of(),
          now);
      unreportedSeconds = isFresh ? 0 : unreportedSeconds;
    }
  }
}
