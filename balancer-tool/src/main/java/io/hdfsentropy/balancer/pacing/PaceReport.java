package io.hdfsentropy.balancer.pacing;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.core.pacing.PaceStatus;
import io.hdfsentropy.core.text.Figures;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;

/** Tells the operator what sets the pace. */
public final class PaceReport {
  private static final Duration INTERVAL = Duration.ofSeconds(30);

  private final Console console;
  private final Stopwatch sinceLastLine = Stopwatch.createStarted();
  private volatile Optional<PaceStatus> latest = Optional.empty();

  PaceReport(Console console) {
    this.console = console;
  }

  /** The latest status, for any thread; empty at a fixed pace and before the first iteration. */
  public Optional<PaceStatus> latest() {
    return latest;
  }

  /** Prints only if the rule is new, or the last line is old. */
  void update(PaceStatus status, long nodesWithoutJmx) {
    boolean isSameRule = latest.filter(before -> before.rule() == status.rule()).isPresent();
    latest = Optional.of(status);
    if (!isSameRule || sinceLastLine.elapsed().compareTo(INTERVAL) >= 0) {
      print(status, nodesWithoutJmx);
    }
  }

  void print(PaceStatus status, long nodesWithoutJmx) {
    latest = Optional.of(status);
    sinceLastLine.reset().start();
    console.line(
        "Pace: "
            + status.rule().description
            + (status.rule() == PaceStatus.Rule.AIMD
                ? " at level " + Figures.decimal(status.level(), 2)
                : "")
            + "; the model's error: "
            + error(status.timeError())
            + " for time, "
            + error(status.slowdownError())
            + " for degradation"
            + (nodesWithoutJmx == 0 ? "" : "; no JMX from " + nodesWithoutJmx + " nodes"));
  }

  private static String error(OptionalDouble error) {
    return error.isPresent() ? Figures.percent(error.getAsDouble()) : "unknown";
  }
}
