package io.hdfsentropy.monitor.heat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/** Carries the paths that clients have opened from the RPC handlers. It never locks or waits. */
public final class OpenQueue {
  /** The waiting paths take about 16 MB of heap at most. */
  private static final long MAX_WAITING_CHARACTERS = 8_000_000;

  /** The heap that an entry costs besides its text, in characters. */
  private static final int ENTRY_OVERHEAD = 40;

  private final Queue<String> opened = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingCharacters = new AtomicLong();
  private final LongAdder dropped = new LongAdder();

  /** Drops the open if the monitor has fallen behind. */
  public void add(String path) {
    if (waitingCharacters.get() >= MAX_WAITING_CHARACTERS) {
      dropped.increment();
      return;
    }
    waitingCharacters.addAndGet(cost(path));
    opened.add(path);
  }

  /** Removes up to this many opens, and counts them by path. */
  public Multiset<String> drain(int maxOpens) {
    Multiset<String> paths = HashMultiset.create();
    for (String path; paths.size() < maxOpens && (path = opened.poll()) != null; ) {
      waitingCharacters.addAndGet(-cost(path));
      paths.add(path);
    }
    return paths;
  }

  public long droppedCount() {
    return dropped.sum();
  }

  private static int cost(String path) {
    return path.length() + ENTRY_OVERHEAD;
  }
}
