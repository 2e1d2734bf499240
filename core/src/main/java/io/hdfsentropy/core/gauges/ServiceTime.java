package io.hdfsentropy.core.gauges;

/** The longest that a healthy disk should take for some work. It errs on the generous side. */
public final class ServiceTime {
  /**
   * A hard disk's seek and half a turn. Allowing it for every request, seeks never look like
   * slowness.
   */
  private static final double HARD_DISK_REQUEST_SECONDS = 0.008;

  private static final double FLASH_REQUEST_SECONDS = 0.0005;

  /** Flash writes this many times slower than it reads once its cache is full. */
  private static final double FLASH_WRITE_COST = 4;

  private final double bytesPerSecond;
  private final double requestSeconds;
  private final double writeCost;

  private ServiceTime(double bytesPerSecond, double requestSeconds, double writeCost) {
    this.bytesPerSecond = bytesPerSecond;
    this.requestSeconds = requestSeconds;
    this.writeCost = writeCost;
  }

  public static ServiceTime ofHardDisk(double bytesPerSecond) {
    return new ServiceTime(bytesPerSecond, HARD_DISK_REQUEST_SECONDS, 1);
  }

  public static ServiceTime ofFlash(double bytesPerSecond) {
    return new ServiceTime(bytesPerSecond, FLASH_REQUEST_SECONDS, FLASH_WRITE_COST);
  }

  public double secondsFor(DiskCounters work) {
    return secondsForReads(work.reads(), work.readBytes()) + secondsForWrites(work);
  }

  public double secondsForReads(long requests, long bytes) {
    return bytes / bytesPerSecond + requests * requestSeconds;
  }

  /** Small writes may be flushed ones, which take some flash as long as a hard disk. */
  public double secondsForWrites(DiskCounters work) {
    return writeCost * work.writtenBytes() / bytesPerSecond
        + (work.requests() - work.reads())
            * (work.hasSmallWrites() ? HARD_DISK_REQUEST_SECONDS : requestSeconds);
  }
}
