package io.hdfsentropy.core.health;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.gauges.DiskCounters;
import io.hdfsentropy.core.gauges.ServiceTime;

/** Work that the disk monitor gives a disk, since one that is idle or shunned shows nothing. */
@AutoValue
public abstract class DiskTest {
  /** What the kernel has counted during one part of a test. */
  public static final class Result {
    /** A clock that ticks every 10 ms must not make a short test look slow. */
    private static final double PRIOR_SECONDS = 0.01;

    /** Others' writes vary so much that they count double, or they could fail a healthy disk. */
    private static final double COST_OF_OTHERS_WRITES = 2;

    private static final long LEAST_REQUEST_BYTES = 4 << 10;

    final LoadKind kind;
    private final DiskCounters during;
    private final long seeks;

    private Result(LoadKind kind, DiskCounters during, long seeks) {
      this.kind = kind;
      this.during = during;
      this.seeks = seeks;
    }

    /** A part of which each request may need a seek. */
    public static Result of(LoadKind kind, DiskCounters during) {
      return new Result(kind, during, during.reads());
    }

    /**
     * The test's long read. It is sequential, however many requests the kernel makes of it, so only
     * another's read takes the head away and back.
     */
    public static Result ofLongRead(DiskCounters during, long ownBytes, long maxRequestBytes) {
      long others =
          Math.min(
              during.reads() - ownBytes / maxRequestBytes,
              (during.readBytes() - ownBytes) / LEAST_REQUEST_BYTES);
      return new Result(
          LoadKind.TEST_READS, during, Math.min(during.reads(), 1 + 2 * Math.max(0, others)));
    }

    double slowdown(ServiceTime healthy) {
      double expected =
          healthy.secondsForReads(seeks, during.readBytes())
              + (kind == LoadKind.TEST_READS ? COST_OF_OTHERS_WRITES : 1)
                  * healthy.secondsForWrites(during);
      return (during.workSeconds() + PRIOR_SECONDS) / (expected + PRIOR_SECONDS);
    }
  }

  /** A routine test reads whatever block comes to hand. Any other makes sure of a result. */
  public abstract boolean isRoutine();

  /**
   * Every test has a long read. That of a slow disk also has the kind of load that gave it away.
   */
  public abstract LoadKind kind();

  public static DiskTest of(boolean isRoutine, LoadKind kind) {
    return new AutoValue_DiskTest(isRoutine, kind);
  }
}
