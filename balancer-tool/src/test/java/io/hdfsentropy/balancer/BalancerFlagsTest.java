package io.hdfsentropy.balancer;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.balance.BalanceGoal;
import io.hdfsentropy.testbed.ToolRun;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BalancerFlagsTest {
  private final Configuration conf = new HdfsConfiguration();

  @Test
  void flagGivenAloneIsTheOnlyTest() {
    conf.set("dfs.entropy.balancer.alpha", "0.95");

    assertThat(tests()).containsExactly(OptionalDouble.of(0.95), OptionalDouble.of(10));
    assertThat(tests("-alpha", "0.99"))
        .containsExactly(OptionalDouble.of(0.99), OptionalDouble.empty());
    assertThat(tests("--Threshold", "5"))
        .containsExactly(OptionalDouble.empty(), OptionalDouble.of(5));
    assertThat(tests("--alpha", "0.99", "-threshold", "5"))
        .containsExactly(OptionalDouble.of(0.99), OptionalDouble.of(5));
  }

  @ParameterizedTest
  @CsvSource({
    "-alpha 1.5, -alpha is \"1.5\" but must be above 0 and at most 1",
    "-threshold NaN, -threshold is \"NaN\"",
    "-threshold, -threshold",
    "-frobnicate, -frobnicate",
    "-Ddfs.entropy.max-fullness=lots, dfs.entropy.max-fullness is \"lots\"",
    "-Ddfs.balancer.moverThreads=0, dfs.balancer.moverThreads is \"0\"",
    "-Ddfs.entropy.disks.file=absent.csv, \"absent.csv\": is not on the class path"
  })
  void mistakeGetsOneLineThatNamesItBeforeAnyClusterIsAsked(String args, String message)
      throws Exception {
    ToolRun run = ToolRun.of(conf, ToolRun.ENTROPY_BALANCER, args.split(" ", -1));

    assertThat(run.exitCode()).isEqualTo(ExitStatus.ILLEGAL_ARGUMENTS.getExitCode());
    assertThat(run.err()).hasLineCount(1).contains(message);
  }

  @Test
  void helpNeedsNoCluster() throws Exception {
    ToolRun run = ToolRun.of(conf, ToolRun.ENTROPY_BALANCER, "-help");

    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).contains("-alpha RATIO", "-threshold PERCENT");
  }

  private List<OptionalDouble> tests(String... args) {
    BalanceGoal goal = BalancerFlags.parse(args).goal(conf);
    return List.of(goal.alpha(), goal.thresholdPercent());
  }
}
