package io.hdfsentropy.datanode.kernel;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.gauges.LastingRate;
import io.hdfsentropy.core.measure.MeasuredNode;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/** Follows the speed and the load of one network interface. Not thread-safe. */
public final class NetworkLink {
  private static final double BYTES_PER_MBIT = 1e6 / 8;

  /** At this pace, a changed speed counts after about as long as a disk's changed rate. */
  private static final Duration SPEED_SAMPLE_PAUSE = Duration.ofMinutes(10);

  /** A VLAN on a bridge on a bond is as deep as real set-ups go. */
  private static final int MAX_LAYERS = 4;

  private final Path directory;
  private LastingRate lastingSpeed = new LastingRate();
  private long nextSpeedSampleNanos;
  private Optional<Long> sentBytes = Optional.empty();
  private long sentAtNanos;
  private double presentSpeed;

  /** The path is where Linux's sysfs is mounted, and the name is one such as "eth0". */
  public NetworkLink(Path sys, String name) {
    this.directory = sys.resolve("class/net").resolve(name);
  }

  /** The speed in bytes a second; empty for a virtual link, whose stated speed means nothing. */
  public OptionalDouble lastingSpeed() {
    return lastingSpeed.value();
  }

  /** Takes a reading, and returns the part of the speed that was sent since the last one. */
  public double update(long nowNanos) {
    Optional<Long> before = sentBytes;
    double seconds = (nowNanos - sentAtNanos) / 1e9;
    if (!before.isPresent() || nowNanos - nextSpeedSampleNanos >= 0) {
      sampleSpeed();
      nextSpeedSampleNanos = nowNanos + SPEED_SAMPLE_PAUSE.toNanos();
    }
    sentBytes = SysFiles.number(directory.resolve("statistics/tx_bytes"));
    sentAtNanos = nowNanos;
    return before.isPresent() && sentBytes.isPresent() && presentSpeed > 0 && seconds > 0
        ? Doubles.constrainToRange((sentBytes.get() - before.get()) / seconds / presentSpeed, 0, 1)
        : 0;
  }

  private void sampleSpeed() {
    double speed = speedOf(directory, MAX_LAYERS);
    presentSpeed = MeasuredNode.PLAUSIBLE_LINKS.contains(speed) ? speed : 0;
    if (presentSpeed > 0 && lastingSpeed.value().isPresent()) {
      lastingSpeed.add(presentSpeed, /* quiet= */ true);
    } else if (presentSpeed > 0) {
      lastingSpeed = new LastingRate(presentSpeed, /* firm= */ true, ImmutableList.of());
    }
  }

  /** Hardware and bonds know their speed. A VLAN or a bridge has that of what lies under it. */
  private static double speedOf(Path link, int layersLeft) {
    if (Files.exists(link.resolve("device")) || Files.exists(link.resolve("bonding"))) {
      return SysFiles.number(link.resolve("speed")).orElse(0L) * BYTES_PER_MBIT;
    }
    double sum = 0;
    if (layersLeft > 0) {
      try (DirectoryStream<Path> lower = Files.newDirectoryStream(link, "lower_*")) {
        for (Path each : lower) {
          sum += Math.max(0, speedOf(each, layersLeft - 1));
        }
      } catch (IOException | DirectoryIteratorException e) {
        return 0;
      }
    }
    return sum;
  }
}
