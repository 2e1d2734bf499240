package io.hdfsentropy.testbed.bench;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.common.base.CaseFormat;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The CPU time of the calls that run on the NameNode's RPC handlers, measured with JMH. */
final class MicroScenarios {
  private static final int[] THREAD_COUNTS = {1, 4};

  /** Four busy threads on two cores leave the compiler little time. */
  private static final int WARM_UP_SECONDS = 8;

  private static final int MEASURED_SECONDS = 4;

  private MicroScenarios() {}

  static List<Scenario> all() {
    return List.of(
        Scenario.inTurns(
            "choose-target", "ns to choose three targets (JMH)", jmh(ChooseTargetBenchmark.class)),
        Scenario.inTurns("sort", "ns to order three replicas (JMH)", jmh(SortBenchmark.class)),
        Scenario.inTurns(
            "audit-logger", "ns to log an open (JMH)", jmh(AuditLoggerBenchmark.class)),
        Scenario.inTurns(
            "router", "ns to resolve a path on a Router (JMH)", jmh(RouterLookUpBenchmark.class)));
  }

  private static Scenario.Trial jmh(Class<?> benchmark) {
    return (contender, results) -> {
      for (int threads : THREAD_COUNTS) {
        for (RunResult run : run(benchmark, contender, threads)) {
          String method =
              run.getParams().getBenchmark().substring(benchmark.getName().length() + 1);
          String measure =
              CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_HYPHEN, method).replace('-', ' ')
                  + Optional.ofNullable(run.getParams().getParam("nodes"))
                      .map(nodes -> ", " + nodes + " nodes")
                      .orElse("")
                  + ", "
                  + threads
                  + (threads == 1 ? " thread" : " threads");
          results.add(measure, contender, run.getPrimaryResult().getScore());
        }
      }
    };
  }

  /** Each run has a JVM of its own, since two JVMs differ more than two iterations in one. */
  private static Collection<RunResult> run(Class<?> benchmark, Contender contender, int threads)
      throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName()))
                .param("contender", contender.name())
                .mode(Mode.AverageTime)
                .timeUnit(NANOSECONDS)
                .threads(threads)
                .forks(1)
                .warmupIterations(WARM_UP_SECONDS)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(MEASURED_SECONDS)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .run();
  }
}
