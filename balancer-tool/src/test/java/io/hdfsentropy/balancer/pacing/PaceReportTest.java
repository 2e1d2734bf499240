package io.hdfsentropy.balancer.pacing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.core.pacing.PaceStatus;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class PaceReportTest {
  private static final long MIB = 1 << 20;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final AtomicLong now = new AtomicLong();
  private final Console console =
      new Console(new PrintStream(out, true, UTF_8), /* isTerminal= */ false);
  private final PaceReport report = new PaceReport(console, now::get, /* hasMaxSlowdown= */ false);

  @Test
  void tellsTheRateItsLimitAndTheSlowdownAtEachChangeAndEveryHalfMinute() {
    report.beginIteration(status(PaceStatus.Rule.CALM, 0, 0).build());
    update(0, status(PaceStatus.Rule.CALM, 0, 0));
    update(5, status(PaceStatus.Rule.MAX_SLOWDOWN, 0, 10));
    update(20, status(PaceStatus.Rule.MAX_SLOWDOWN, 30, 20));
    update(35, status(PaceStatus.Rule.MAX_SLOWDOWN, 60, 30).timedReads(100).sumOfSlowdowns(18.3));
    update(65, status(PaceStatus.Rule.MAX_SLOWDOWN, 360, 30).timedReads(200).sumOfSlowdowns(17));
    update(77, status(PaceStatus.Rule.MAX_SLOWDOWN, 372, 31).timedReads(200).sumOfSlowdowns(17));
    update(77, status(PaceStatus.Rule.FULL_SPEED, 372, 31));
    now.set(79_000);
    report.endIteration(status(PaceStatus.Rule.FULL_SPEED, 412, 31).build(), 2);

    assertThat(out.toString(UTF_8).lines())
        .containsExactly(
            "Pace: holding back to measure the clients",
            "Pace: limited by -maxSlowdown",
            "Pace: 2.00 MiB/s, limited by -maxSlowdown; reads take 18% longer",
            "Pace: 10.00 MiB/s, limited by the DataNodes or the threads, not for the clients' sake;"
                + " reads take no longer",
            "Pace: 1.00 MiB/s, limited by -maxSlowdown",
            "Pace: full speed, as no node has clients",
            "Pace: 20.00 MiB/s, full speed, as no node has clients; no JMX from 2 nodes");
  }

  @Test
  void namesTheModelOnlyWhileItIsInForce() {
    update(0, status(PaceStatus.Rule.AIMD, 0, 1).timeError(OptionalDouble.of(0.2)));
    update(1, status(PaceStatus.Rule.LEARNED, 0, 2).timeError(OptionalDouble.of(0.2)));

    assertThat(out.toString(UTF_8).lines())
        .containsExactly(
            "Pace: limited for the clients' sake by AIMD at level 1.50",
            "Pace: limited by the learned model; the model's error: 20.0% for time, unknown for"
                + " degradation");
  }

  @Test
  void namesTheBoundThatAlsoHoldsTheModelBack() {
    new PaceReport(console, now::get, /* hasMaxSlowdown= */ true)
        .update(status(PaceStatus.Rule.LEARNED, 0, 2).build(), 0);

    assertThat(out.toString(UTF_8))
        .startsWith("Pace: limited by the learned model and -maxSlowdown;");
  }

  private void update(int second, PaceStatus.Builder status) {
    now.set(1000L * second);
    report.update(status.build(), 0);
  }

  private static PaceStatus.Builder status(PaceStatus.Rule rule, long mibMoved, long refusals) {
    return PaceStatus.builder()
        .rule(rule)
        .level(1.5)
        .bytesMoved(mibMoved * MIB)
        .refusals(refusals)
        .timedReads(0)
        .sumOfSlowdowns(0);
  }
}
