package io.hdfsentropy.core.reads;

import org.jspecify.annotations.Nullable;

/**
 * One client's request for block locations. Hadoop sorts each block asked for, and then the file's
 * last block once more, which is not read. Nothing marks that last sort, so each sort counts as a
 * read only when the next one arrives. Not thread-safe.
 */
public final class ReadRequest {
  /** A reader asks for ten blocks at a time, eleven if it starts inside one; a listing for more. */
  private static final int MAX_BLOCKS_OF_A_READ = 11;

  /** Work that the request has added to a queue. */
  private static final class Charge {
    final WorkQueue queue;
    final long readNanos;
    final long workNanos;
    final boolean local;
    final @Nullable Charge earlier;

    Charge(
        WorkQueue queue, long readNanos, long workNanos, boolean local, @Nullable Charge earlier) {
      this.queue = queue;
      this.readNanos = readNanos;
      this.workNanos = workNanos;
      this.local = local;
      this.earlier = earlier;
    }
  }

  private final @Nullable Object call;
  private @Nullable BlockSizes sizes;
  private int sorts;
  private int blocks;
  private @Nullable Charge latest;
  private @Nullable WorkQueue pending;
  private long pendingReadNanos;
  private boolean pendingIsLocal;

  /** The call identifies the request. Without one, there is a single sort, which counts at once. */
  public ReadRequest(@Nullable Object call) {
    this.call = call;
  }

  /** Whether a sort made during this call belongs to this request. */
  public boolean continuesIn(@Nullable Object currentCall) {
    return call != null && call == currentCall;
  }

  /** Must be called before the first sort, if at all. */
  public void describe(BlockSizes fileSizes) {
    sizes = fileSizes;
  }

  /** The size of the block whose sort comes next, or the size given if that is not known. */
  long nextBlockBytes(long usualBytes) {
    return sizes == null ? usualBytes : sizes.at(sorts++);
  }

  void beginSort(long nowNanos) {
    if (pending != null && ++blocks <= MAX_BLOCKS_OF_A_READ) {
      long workNanos = pending.assign(pendingReadNanos, pendingIsLocal, nowNanos);
      latest = new Charge(pending, pendingReadNanos, workNanos, pendingIsLocal, latest);
    } else if (blocks > MAX_BLOCKS_OF_A_READ) {
      for (; latest != null; latest = latest.earlier) {
        latest.queue.withdraw(latest.readNanos, latest.workNanos, latest.local);
      }
    }
    pending = null;
  }

  void endSort(WorkQueue first, long describedReadNanos, boolean local, long nowNanos) {
    pending = first;
    pendingIsLocal = local;
    pendingReadNanos = describedReadNanos;
    if (call == null) {
      beginSort(nowNanos);
    }
  }

  /** The part of the queue that this request has caused. */
  long ownWorkNanos(WorkQueue queue) {
    long work = 0;
    for (Charge charge = latest; charge != null; charge = charge.earlier) {
      work += charge.queue.equals(queue) ? charge.workNanos : 0;
    }
    return work;
  }
}
