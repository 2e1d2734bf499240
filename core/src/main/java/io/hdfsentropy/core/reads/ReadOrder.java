package io.hdfsentropy.core.reads;

import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.measure.DiskHealth;
import org.jspecify.annotations.Nullable;

/**
 * Orders one block's replicas: the nearest first unless it is clearly worse, and among equally near
 * ones, the one that will finish first.
 */
public final class ReadOrder<N> {
  private static final int LOCAL = 0;

  /** The distance of a replica that must not go first while there is another. */
  private static final int LAST_RESORT = Integer.MAX_VALUE;

  /** Replicas on avoided disks come before those, and after all others. */
  private static final int AVOIDED = Integer.MAX_VALUE / 2;

  /** A shorter queue is ordinary for a node with many disks, and not worth the network. */
  private static final long HARMLESS_WAIT_NANOS = 500_000_000;

  /** A replica is clearly worse if it takes this many times as long as another would. */
  private static final double CLEARLY_LATER = 1.25;

  /** A client may keep its order for days, so it leaves its own disk only for a large gain. */
  private static final long LEAST_GAIN_OVER_LOCAL_NANOS = 2_000_000_000;

  private static final double FAR_LATER = 2;

  /** A replica, in a list that is sorted by distance and then by finish. */
  private static final class Option<N> {
    final N replica;
    final int distance;
    final @Nullable WorkQueue queue;

    /** Whether there is evidence of a queue that justifies a farther replica. */
    boolean mayBePassedOver;

    long describedReadNanos;
    long waitNanos;
    long finishNanos = Long.MAX_VALUE;

    /** The earliest finish that a disk's reports allow. */
    long provenFinishNanos;

    @Nullable Option<N> next;

    Option(N replica, int distance, @Nullable WorkQueue queue) {
      this.replica = replica;
      this.distance = distance;
      this.queue = queue;
    }

    boolean precedes(Option<N> other) {
      return distance != other.distance
          ? distance < other.distance
          : finishNanos < other.finishNanos;
    }
  }

  private final ReadRequest request;
  private final long usualBytes;
  private final long bytes;
  private final long nowNanos;
  private @Nullable Option<N> nearest;

  /** The block is taken to be of the usual size unless the request knows better. */
  public ReadOrder(ReadRequest request, long usualBytes, long nowNanos) {
    this.request = request;
    this.usualBytes = usualBytes;
    this.bytes = request.nextBlockBytes(usualBytes);
    this.nowNanos = nowNanos;
    request.beginSort(nowNanos);
  }

  /**
   * Adds a replica of which only the node's queue is known. Replicas that tie keep the order in
   * which they were added.
   *
   * @param describedReadNanos a usual block's time at the rate of all the node's disks together
   */
  public void add(N replica, int distance, ReadQueue queue, long describedReadNanos, int disks) {
    Option<N> option = new Option<>(replica, Math.min(distance, AVOIDED - 1), queue);
    // No heartbeat proves that a client's own disk has a queue.
    option.mayBePassedOver = distance != LOCAL && queue.isBacklogged();
    option.describedReadNanos = describedReadNanos;
    option.waitNanos = queue.waitNanos(nowNanos);
    // The time is for all the disks together, but one stream gets one disk.
    double readNanos = (double) bytes / usualBytes * disks * queue.readNanos(describedReadNanos);
    option.finishNanos = option.waitNanos + (long) readNanos;
    insert(option);
  }

  /** Adds a replica on a measured disk. */
  public void add(N replica, int distance, DiskQueue disk) {
    Option<N> option = new Option<>(replica, Math.min(distance, AVOIDED - 1), disk);
    option.mayBePassedOver = distance == LOCAL ? disk.isOverloaded() : disk.isBacklogged();
    option.describedReadNanos = disk.describedReadNanos(bytes);
    option.waitNanos = disk.delayNanos(bytes, distance == LOCAL, nowNanos);
    option.finishNanos = option.waitNanos + option.describedReadNanos;
    option.provenFinishNanos = disk.provenDelayNanos(bytes) + option.describedReadNanos;
    insert(option);
  }

  /**
   * Adds a replica on a disk that is sick or drained. One that is only drained still reads well.
   */
  public void addAvoided(N replica, DiskHealth health) {
    int rank =
        health.condition() == DiskHealth.Condition.FAILING
            ? 2
            : health.condition() == DiskHealth.Condition.SLOW ? 1 : 0;
    insert(new Option<>(replica, AVOIDED + rank, null));
  }

  public void addLastResort(N replica) {
    insert(new Option<>(replica, LAST_RESORT, null));
  }

  /** Writes the replicas to the start of the array, and counts on the first being read. */
  public void finish(N[] ordered) {
    Option<N> first = firstChoice(requireNonNull(nearest, "no replica"));
    if (first.queue != null) {
      request.endSort(first.queue, first.describedReadNanos, first.distance == LOCAL, nowNanos);
    }
    int position = 0;
    ordered[position++] = first.replica;
    for (Option<N> option = nearest; option != null; option = option.next) {
      if (option != first) {
        ordered[position++] = option.replica;
      }
    }
  }

  private Option<N> firstChoice(Option<N> head) {
    Option<N> soonest = head;
    for (Option<N> option = head; option != null; option = option.next) {
      soonest = option.finishNanos < soonest.finishNanos ? option : soonest;
    }
    int rejectedDistance = -1;
    for (Option<N> option = head; option != null && option != soonest; option = option.next) {
      if (option.distance > rejectedDistance && !isClearlyWorse(option, soonest)) {
        return option;
      }
      rejectedDistance = option.distance;
    }
    return soonest;
  }

  private boolean isClearlyWorse(Option<N> nearer, Option<N> soonest) {
    if (!nearer.mayBePassedOver) {
      return false;
    }
    if (nearer.distance == LOCAL) {
      return nearer.provenFinishNanos - soonest.finishNanos > LEAST_GAIN_OVER_LOCAL_NANOS
          && nearer.provenFinishNanos > FAR_LATER * soonest.finishNanos;
    }
    // A client reads its blocks one after another, so they do not wait for each other.
    long ownNanos = request.ownWorkNanos(requireNonNull(nearer.queue));
    return nearer.waitNanos - ownNanos > HARMLESS_WAIT_NANOS
        && nearer.finishNanos - ownNanos > CLEARLY_LATER * soonest.finishNanos;
  }

  private void insert(Option<N> option) {
    if (nearest == null || option.precedes(nearest)) {
      option.next = nearest;
      nearest = option;
      return;
    }
    Option<N> before = nearest;
    while (before.next != null && !option.precedes(before.next)) {
      before = before.next;
    }
    option.next = before.next;
    before.next = option;
  }
}
