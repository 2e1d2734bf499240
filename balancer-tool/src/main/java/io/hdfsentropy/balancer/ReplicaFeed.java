package io.hdfsentropy.balancer;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/** One source's candidates for moving, listed a batch at a time from a random starting point. */
final class ReplicaFeed {
  /** After this many listings that led to no move, the node has nothing left to give. */
  private static final int MAX_FRUITLESS_LISTINGS = 3;

  /** Lists one batch of the source's blocks. */
  interface Lister {
    List<Replica> list() throws IOException;
  }

  private final Lister lister;
  private final Deque<Replica> candidates = new ArrayDeque<>();
  private int fruitlessListings;

  ReplicaFeed(Lister lister) {
    this.lister = lister;
  }

  /** The caller removes those that it has dealt with. Empty once the source is exhausted. */
  Collection<Replica> candidates() throws IOException {
    while (candidates.isEmpty() && fruitlessListings < MAX_FRUITLESS_LISTINGS) {
      fruitlessListings++;
      candidates.addAll(lister.list());
    }
    return candidates;
  }

  void markFruitful() {
    fruitlessListings = 0;
  }
}
