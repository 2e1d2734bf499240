package io.hdfsentropy.core.reads;

import static io.hdfsentropy.core.reads.WorkQueue.LEAST_WORK_PER_TRANSFER;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.Measurements;
import java.time.Duration;
import java.util.Optional;

/**
 * An estimate of the work that waits at one measured disk. Assignments add to it and time drains
 * it; each report of the DataNode corrects it. Thread-safe.
 */
public final class DiskQueue extends WorkQueue {
  /** A client needs about this long to reach the disk, so a report may lack the latest reads. */
  private static final long UNSEEN_NANOS = 250_000_000;

  /** A disk serves its streams in turn, and a read waits for about this much of each at least. */
  private static final long TURN_BYTES = 4 << 20;

  private static final double WEIGHT_OF_A_READ = 0.1;
  private static final double WEIGHT_OF_A_REPORT = 0.5;

  /** Beyond this, the disk's time goes to small requests, beside which a long read fares better. */
  private static final double MAX_CONTENTION = 10;

  /** Reports only sample what is read, so a yield this near to 1 is taken for 1. */
  private static final double WHOLE_YIELD = 0.8;

  /**
   * A disk this many times slower than its rate is worth leaving, even for its own node's clients.
   */
  private static final double SEVERE_SLOWDOWN = 3;

  /** The ID of a data directory on the disk. */
  public final String id;

  final LinkQueue link;
  private final ReadYield yield;
  private final long blockBytes;

  private volatile double nanosPerByte;
  private volatile long reportAtNanos;
  private volatile boolean hasLoad;
  private volatile double slowdown = 1;
  private volatile int saturatedReports;
  private volatile double meanReadBytes;

  /** The wait that work from elsewhere keeps up, and that time therefore does not drain. */
  private volatile long standingNanos;

  /** The wait that each of the last two reports has shown, whatever has been assigned. */
  private volatile long provenNanos;

  // Guarded by this.
  /** How many times as long the disk takes for a byte while streams compete, as it then seeks. */
  private double contention = 1;

  private double lastStreams;
  private double lastLeastNanos;
  private double lastShortfallNanos;
  private double assignedBytes;
  private long recentWorkNanos;
  private long recentSinceNanos;

  public DiskQueue(String id, LinkQueue link, ReadYield yield, long blockBytes, long nowNanos) {
    super(nowNanos);
    this.id = id;
    this.link = link;
    this.yield = yield;
    this.blockBytes = blockBytes;
    this.meanReadBytes = (double) blockBytes;
    this.reportAtNanos = nowNanos - Duration.ofDays(1).toNanos();
    this.recentSinceNanos = nowNanos;
  }

  public void describe(double bytesPerSecond) {
    nanosPerByte = 1e9 / bytesPerSecond;
  }

  /** Takes in the node's latest report, and returns whether it tells of this disk's load. */
  public boolean observe(Measurements.Report report) {
    if (report.atNanos > reportAtNanos) {
      correct(report);
    }
    return hasLoad;
  }

  long describedReadNanos(long bytes) {
    return Math.max(1, (long) (bytes * nanosPerByte));
  }

  /** How much later a read of this size ends than it would on the idle and healthy disk. */
  long delayNanos(long bytes, boolean local, long nowNanos) {
    double part = partOfTheQueueAheadOf(bytes);
    long atDisk = delayBehind(Math.max(waitNanos(nowNanos), standingNanos), bytes);
    double atLink =
        part * link.waitNanos(nowNanos) + link.shareNanos(bytes) - describedReadNanos(bytes);
    return local ? atDisk : Math.max(atDisk, (long) atLink);
  }

  /**
   * The part of the delay that rests on reports alone. An open is no proof that a block is read.
   */
  long provenDelayNanos(long bytes) {
    return delayBehind(provenNanos, bytes);
  }

  /** Whether the latest report shows that a reader from another machine would have to wait. */
  boolean isBacklogged() {
    return saturatedReports > 0 || slowdown > 1 || link.isSaturated();
  }

  /** Whether the disk's trouble is more than a moment's. */
  boolean isOverloaded() {
    return saturatedReports > 1 || slowdown >= SEVERE_SLOWDOWN;
  }

  private long delayBehind(long queueNanos, long bytes) {
    return (long)
        (partOfTheQueueAheadOf(bytes) * queueNanos + describedReadNanos(bytes) * (slowdown - 1));
  }

  /** Streams take turns, so a short read does not wait for long ones to end. */
  private double partOfTheQueueAheadOf(long bytes) {
    return Math.min(1, Math.max(bytes, TURN_BYTES) / meanReadBytes);
  }

  @Override
  synchronized long assign(long describedReadNanos, boolean local, long nowNanos) {
    double bytes = describedReadNanos / nanosPerByte;
    long work = (long) (describedReadNanos * Math.max(slowdown, contention) * yield.value());
    addWork(work, nowNanos);
    link.assign(link.sendNanos((long) bytes), local, nowNanos);
    assignedBytes += bytes;
    meanReadBytes += WEIGHT_OF_A_READ * (bytes - meanReadBytes);
    if (nowNanos - recentSinceNanos > UNSEEN_NANOS) {
      recentSinceNanos = nowNanos;
      recentWorkNanos = 0;
    }
    recentWorkNanos += work;
    return work;
  }

  @Override
  synchronized void withdraw(long describedReadNanos, long workNanos, boolean local) {
    double bytes = describedReadNanos / nanosPerByte;
    removeWork(workNanos);
    link.removeWork(local ? 0 : (long) (link.sendNanos((long) bytes) * yield.value()));
    assignedBytes = Math.max(0, assignedBytes - bytes);
    recentWorkNanos = Math.max(0, recentWorkNanos - workNanos);
  }

  private synchronized void correct(Measurements.Report report) {
    if (report.atNanos <= reportAtNanos) {
      return;
    }
    link.observe(report);
    Optional<DiskLoad> load = report.load.ofDisk(report.load.node.indexOf(id));
    boolean follows = report.follows(reportAtNanos);
    if (load.isPresent()) {
      slowdown = load.get().slowdown();
      saturatedReports = !load.get().isSaturated() ? 0 : follows && saturatedReports > 0 ? 2 : 1;
      if (follows) {
        learnYield(load.get(), report.atNanos);
      }
      learnContention(load.get(), follows);
      correctWait(load.get(), follows, report.atNanos);
      lastStreams = load.get().streams();
    }
    assignedBytes = 0;
    hasLoad = load.isPresent();
    reportAtNanos = report.atNanos;
  }

  /**
   * What was really asked of the disk is what it has read, and what has been added to its queue.
   */
  private void learnYield(DiskLoad load, long atNanos) {
    if (assignedBytes > 0 || lastStreams > 0) {
      double readBytes = load.readBytesPerSecond() * (atNanos - reportAtNanos) / 1e9;
      double queuedBytes = (load.streams() - lastStreams) * meanReadBytes / 2;
      yield.add(
          assignedBytes / blockBytes,
          (readBytes + queuedBytes) / WHOLE_YIELD / blockBytes,
          atNanos);
    }
  }

  private void learnContention(DiskLoad load, boolean follows) {
    contention = follows ? contention : 1;
    if (load.isSaturated()) {
      double seen = load.busy() * 1e9 / nanosPerByte / Math.max(1, load.readBytesPerSecond());
      contention +=
          WEIGHT_OF_A_REPORT * (Doubles.constrainToRange(seen, 1, MAX_CONTENTION) - contention);
    } else {
      contention += WEIGHT_OF_A_READ * (1 - contention);
    }
  }

  private void correctWait(DiskLoad load, boolean follows, long atNanos) {
    double realNanosPerByte = nanosPerByte * Math.max(slowdown, contention);
    // Streams may be small reads, which cause contention too, so the lower bound leaves that out.
    double queued =
        LEAST_WORK_PER_TRANSFER * (load.streams() - 1) * meanReadBytes * nanosPerByte * slowdown;
    double least = Math.max(load.backlogSeconds() * 1e9, queued);
    double most =
        Math.max(
            least,
            load.streams() * Math.max(meanReadBytes, (double) blockBytes) * realNanosPerByte);
    double unseen = atNanos - recentSinceNanos <= 2 * UNSEEN_NANOS ? (double) recentWorkNanos : 0;
    double shortfall = Math.max(0, least - waitNanos(atNanos));
    standingNanos = follows ? (long) Math.min(shortfall, lastShortfallNanos) : 0;
    provenNanos = follows ? (long) Math.min(least, lastLeastNanos) : 0;
    lastShortfallNanos = shortfall;
    lastLeastNanos = least;
    limitWait(atNanos, least, most + unseen);
  }
}
