package io.hdfsentropy.balancer.pacing;

import com.google.common.collect.Lists;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.core.pacing.PaceStatus;
import io.hdfsentropy.core.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;

/** Tells the operator how fast the moves go, what limits them, and what the clients notice. */
public final class PaceReport {
  private static final long INTERVAL_MILLIS = 30_000;

  /** Over a shorter time, the rate depends on whether a move happened to end in it. */
  private static final long LEAST_MILLIS_FOR_A_RATE = 10_000;

  private final Console console;
  private final LongSupplier clockMillis;
  private final boolean hasMaxSlowdown;
  private volatile Optional<PaceStatus> latest = Optional.empty();

  /** Where the stretch began that the next figures are about. */
  private Optional<PaceStatus> first = Optional.empty();

  private long sinceMillis;

  PaceReport(Console console, LongSupplier clockMillis, boolean hasMaxSlowdown) {
    this.hasMaxSlowdown = hasMaxSlowdown;
    this.console = console;
    this.clockMillis = clockMillis;
  }

  /** The latest status, for any thread; empty at a fixed pace and before the first iteration. */
  public Optional<PaceStatus> latest() {
    return latest;
  }

  void beginIteration(PaceStatus status) {
    beginStretch(status);
  }

  /** Names each new rule at once, and gives its figures when it ends and every half minute. */
  void update(PaceStatus status, long nodesWithoutJmx) {
    Optional<PaceStatus> before = latest;
    latest = Optional.of(status);
    long lasted = clockMillis.getAsLong() - sinceMillis;
    if (!before.isPresent() || before.get().rule() != status.rule()) {
      if (before.isPresent() && lasted >= LEAST_MILLIS_FOR_A_RATE && hasMovedBytes(before.get())) {
        printFigures(before.get(), nodesWithoutJmx);
      }
      print(
          Lists.newArrayList(limitOf(status, /* mayHaveHeldBack= */ true)),
          status,
          nodesWithoutJmx);
    } else if (lasted >= INTERVAL_MILLIS) {
      printFigures(status, nodesWithoutJmx);
    }
  }

  void endIteration(PaceStatus status, long nodesWithoutJmx) {
    latest = Optional.of(status);
    if (hasMovedBytes(status)) {
      printFigures(status, nodesWithoutJmx);
    }
  }

  private boolean hasMovedBytes(PaceStatus status) {
    return status.bytesMoved() > first.orElse(status).bytesMoved();
  }

  private void printFigures(PaceStatus status, long nodesWithoutJmx) {
    PaceStatus from = first.orElse(status);
    long millis = Math.max(1, clockMillis.getAsLong() - sinceMillis);
    List<String> parts = new ArrayList<>();
    parts.add(
        Figures.size(1000 * (status.bytesMoved() - from.bytesMoved()) / millis)
            + "/s, "
            + limitOf(status, status.refusals() > from.refusals()));
    long reads = status.timedReads() - from.timedReads();
    if (reads > 0 && status.rule() != PaceStatus.Rule.FULL_SPEED) {
      parts.add(describeSlowdown((status.sumOfSlowdowns() - from.sumOfSlowdowns()) / reads));
    }
    print(parts, status, nodesWithoutJmx);
  }

  private void print(List<String> parts, PaceStatus status, long nodesWithoutJmx) {
    if (status.rule() == PaceStatus.Rule.LEARNED) {
      parts.add(
          "the model's error: "
              + error(status.timeError())
              + " for time, "
              + error(status.slowdownError())
              + " for degradation");
    }
    if (nodesWithoutJmx > 0) {
      parts.add("no JMX from " + Figures.count(nodesWithoutJmx, "node"));
    }
    console.line("Pace: " + String.join("; ", parts));
    beginStretch(status);
  }

  private void beginStretch(PaceStatus status) {
    first = Optional.of(status);
    sinceMillis = clockMillis.getAsLong();
  }

  private String limitOf(PaceStatus status, boolean mayHaveHeldBack) {
    if (status.rule() == PaceStatus.Rule.FULL_SPEED) {
      return "full speed, as no node has clients";
    }
    if (status.rule() == PaceStatus.Rule.CALM) {
      return "holding back to measure the clients";
    }
    if (!mayHaveHeldBack) {
      return "limited by the DataNodes or the threads, not for the clients' sake";
    }
    if (status.rule() == PaceStatus.Rule.AIMD) {
      return "limited for the clients' sake by AIMD at level " + Figures.decimal(status.level(), 2);
    }
    if (status.rule() == PaceStatus.Rule.MAX_SLOWDOWN) {
      return "limited by -maxSlowdown";
    }
    return "limited by the learned model" + (hasMaxSlowdown ? " and -maxSlowdown" : "");
  }

  private static String describeSlowdown(double slowdown) {
    long percent = Math.round(100 * slowdown);
    return percent > 0 ? "reads take " + percent + "% longer" : "reads take no longer";
  }

  private static String error(OptionalDouble error) {
    return error.isPresent() ? Figures.percent(error.getAsDouble()) : "unknown";
  }
}
