package io.hdfsentropy.core.reads;

import org.jspecify.annotations.Nullable;

/**
 * Decides which of a request's sorts count as reads. Hadoop sorts each block asked for, and then
 * the file's last block once more, which is not read. Nothing marks that last sort, so each sort is
 * charged only when the next one of the same request arrives. Each thread needs its own.
 */
public final class RequestCharges {
  /** A reader asks for ten blocks at a time, eleven if it starts inside one; a listing for more. */
  private static final int MAX_BLOCKS_OF_A_READ = 11;

  private final ReadQueue[] charged = new ReadQueue[MAX_BLOCKS_OF_A_READ];
  private final long[] chargedNanos = new long[MAX_BLOCKS_OF_A_READ];
  private int chargedCount;
  private @Nullable Object request;
  private @Nullable ReadQueue pending;
  private long pendingReadNanos;
  private boolean isListing;

  void beginSort(@Nullable Object ofRequest, long nowNanos) {
    if (ofRequest == null || ofRequest != request) {
      request = ofRequest;
      chargedCount = 0;
      isListing = false;
    } else if (pending != null && !isListing) {
      charge(pending, nowNanos);
    }
    pending = null;
  }

  void endSort(ReadQueue first, long describedReadNanos, long nowNanos) {
    pending = first;
    pendingReadNanos = describedReadNanos;
    if (request == null) {
      charge(first, nowNanos);
    }
  }

  /** The part of the node's queue that this request has caused. */
  long ownWorkNanos(ReadQueue queue) {
    long work = 0;
    for (int i = 0; i < chargedCount; i++) {
      work += charged[i].equals(queue) ? chargedNanos[i] : 0;
    }
    return work;
  }

  private void charge(ReadQueue queue, long nowNanos) {
    if (chargedCount < MAX_BLOCKS_OF_A_READ) {
      charged[chargedCount] = queue;
      chargedNanos[chargedCount++] = queue.assign(pendingReadNanos, nowNanos);
      return;
    }
    isListing = true;
    for (; chargedCount > 0; chargedCount--) {
      charged[chargedCount - 1].withdraw(chargedNanos[chargedCount - 1]);
    }
  }
}
