package io.hdfsentropy.testbed.bench;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;

/** Whether the hot blocks still go first when the active NameNode has not seen their opens. */
final class HeatSurvivalScenario {
  /** Enough that the hot tenth takes longer than the wait for a heartbeat. */
  private static final int BLOCKS = 720;

  private enum Opens {
    ON_THE_ACTIVE(NameNodes.WITH_AN_OBSERVER),
    ON_AN_OBSERVER(NameNodes.WITH_AN_OBSERVER),
    BEFORE_A_FAILOVER(NameNodes.WITH_AN_OBSERVER),
    BEFORE_A_RESTART(NameNodes.ONE);

    final NameNodes layout;

    Opens(NameNodes layout) {
      this.layout = layout;
    }
  }

  private HeatSurvivalScenario() {}

  static Scenario scenario() {
    return new Scenario(
        "recover-heat",
        "the hot tenth's opens go to an Observer, or precede a failover or restart",
        HeatSurvivalScenario::measure);
  }

  /** Stock knows no heat, so it is measured only once a run. */
  private static void measure(Contender contender, int runs, Results results) throws Exception {
    for (int run = 0; run < runs; run++) {
      for (Opens opens :
          contender == Contender.PRODUCT
              ? EnumSet.allOf(Opens.class)
              : EnumSet.of(Opens.ON_THE_ACTIVE)) {
        results.add(
            "seconds until the hot tenth is whole, opens "
                + Ascii.toLowerCase(opens.name()).replace('_', ' '),
            contender,
            Results.seconds(hotTenth(contender, opens)));
      }
    }
  }

  private static Duration hotTenth(Contender contender, Opens opens) throws Exception {
    try (TestCluster cluster =
        contender.tuneRecovery(contender.referenceCluster()).with(opens.layout).start()) {
      List<TestFile> files = cluster.files(BLOCKS).write();
      cluster.replicas().awaitWhole(files);
      NodeLoss.heat(
          opens == Opens.ON_AN_OBSERVER ? cluster.nameNodes().observerClient() : cluster.fs(),
          NodeLoss.hotTenthOf(files));
      if (opens == Opens.BEFORE_A_FAILOVER) {
        cluster.nameNodes().failOver();
      } else if (opens == Opens.BEFORE_A_RESTART) {
        cluster.nameNodes().restart();
      }
      cluster.awaitIdle();
      cluster.kill(cluster.node(NodeLoss.VICTIM));
      Stopwatch stopwatch = Stopwatch.createStarted();
      cluster.replicas().awaitWhole(NodeLoss.hotTenthOf(files));
      Duration time = stopwatch.elapsed();
      cluster.verify();
      return time;
    }
  }
}
