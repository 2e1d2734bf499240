package io.hdfsentropy.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.thrash.Thrasher;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** One short seed; {@code bin/bench thrash} runs more and longer ones. */
@Tag("slow")
class ThrasherIT {
  @Test
  void survivesEveryKindOfFault() throws Exception {
    Thrasher.Report report = Thrasher.run(/* seed= */ 1, /* rounds= */ 1);

    assertThat(report.moves()).as("moves of the balancer").isPositive();
    assertThat(report.copies()).as("copies ordered by the monitor").isPositive();
  }
}
