package io.hdfsentropy.datanode.probe;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.core.gauges.RateSample;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalDouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when one disk is probed, and learns from the results. Its calls may hang with the disk.
 */
public final class DiskLearner {
  private static final Logger LOG = LoggerFactory.getLogger(DiskLearner.class);

  private static final Duration FIRST_PAUSE = Duration.ofSeconds(2);
  private static final Duration PAUSE = Duration.ofMinutes(1);
  private static final Duration SAMPLE_PAUSE = Duration.ofMinutes(10);
  private static final Duration SCRATCH_PAUSE = Duration.ofDays(1);
  private static final Duration STALL = Duration.ofSeconds(10);
  private static final int FAILURES_UNTIL_UNMEASURABLE = 5;

  /** One block that is too small, or deleted while it is read, is no reason to write a file. */
  private static final int MISSES_UNTIL_SCRATCH = 2;

  private static final double LINES_PER_SECOND = 1.0 / 3600;

  private final RateLimiter lines = RateLimiter.create(LINES_PER_SECOND);
  private final Path directory;
  private final Device device;
  private final RateProbe probe;
  private final StateFile file;
  private final StateFile.State state;
  private long nextSampleNanos;
  private long nextScratchNanos;
  private int missesInARow;
  private boolean hasWarned;

  /** Reads what an earlier run has learned. */
  public DiskLearner(Path directory, String storageId, Device device) {
    this.directory = directory;
    this.device = device;
    this.probe = new RateProbe(directory, device);
    this.file = new StateFile(directory, storageId);
    this.state = file.load();
    this.nextSampleNanos = device.nanoTime();
    this.nextScratchNanos = device.nanoTime();
  }

  public OptionalDouble bytesPerSecond() {
    return state.rate.value();
  }

  public boolean isProvisional() {
    return !state.rate.isFirm();
  }

  public double reliability() {
    return state.reliability.value();
  }

  /** Whether there is no rate, and many attempts have failed. They go on, at a slower pace. */
  public boolean hasGivenUp() {
    return !bytesPerSecond().isPresent() && missesInARow >= FAILURES_UNTIL_UNMEASURABLE;
  }

  /** How long to wait before the next round. */
  public Duration pause() {
    return bytesPerSecond().isPresent() ? PAUSE : hasGivenUp() ? SAMPLE_PAUSE : FIRST_PAUSE;
  }

  /**
   * A disk that has stalled is given no further read to be stuck with. One that is distrusted keeps
   * its rate, or it would soon be measured against its sick self and pass.
   */
  public void runRound(boolean stalled, boolean distrusted) throws InterruptedException {
    OptionalDouble before = bytesPerSecond();
    try {
      if (before.isPresent() && stalled) {
        state.reliability.addRead(/* faulty= */ true);
      } else if (before.isPresent()) {
        checkReliability();
      }
      if (!stalled && !distrusted) {
        sampleIfDue();
      }
      if (bytesPerSecond().isPresent()) {
        file.save(state);
      }
    } catch (IOException e) {
      warn(UserText.oneLine(UserText.causeOf(e)));
    }
    if (!bytesPerSecond().equals(before)) {
      LOG.info(
          "{} reads {}{}",
          quote(directory.toString()),
          Figures.rate(bytesPerSecond().getAsDouble()),
          state.rate.isFirm() ? "" : ", as far as that shows under load");
    } else if (hasGivenUp() && !hasWarned) {
      warn(
          "its direct reads do not show in the counters of its disks, or it has neither a large"
              + " block nor room for a scratch file");
    }
  }

  private void checkReliability() throws InterruptedException {
    try {
      probe.readALittle().ifPresent(time -> state.reliability.addRead(time.compareTo(STALL) >= 0));
    } catch (IOException e) {
      state.reliability.addRead(/* faulty= */ true);
      warn(UserText.oneLine(UserText.causeOf(e)));
    }
  }

  private void sampleIfDue() throws IOException, InterruptedException {
    boolean isKnown = bytesPerSecond().isPresent();
    if (device.nanoTime() - nextSampleNanos < 0) {
      return;
    }
    // A kill or a power cut may have left one.
    probe.removeScratchFile();
    double busy = probe.lookAtLoad();
    if (isKnown && busy > RateSample.QUIET) {
      return;
    }
    // The attempt counts as a miss until it has given a sample, also if it throws.
    missesInARow++;
    if (state.rate.isFirm()) {
      nextSampleNanos = device.nanoTime() + SAMPLE_PAUSE.toNanos();
    }
    probe.sampleABlock(busy).ifPresent(this::learn);
    if (missesInARow >= MISSES_UNTIL_SCRATCH && device.nanoTime() - nextScratchNanos >= 0) {
      nextScratchNanos = device.nanoTime() + SCRATCH_PAUSE.toNanos();
      probe.sampleAScratchFile().forEach(this::learn);
    }
    if (isKnown && missesInARow > 0) {
      // A search for a large block that finds none is not to be repeated every minute.
      nextSampleNanos = device.nanoTime() + SAMPLE_PAUSE.toNanos();
    }
  }

  private void learn(RateSample sample) {
    missesInARow = 0;
    state.rate.add(sample.bytesPerSecond, sample.quiet);
  }

  private void warn(String problem) {
    if (lines.tryAcquire()) {
      LOG.warn("Could not measure {}: {}", quote(directory.toString()), problem);
    }
    hasWarned = true;
  }
}
