package io.hdfsentropy.testbed.bench;

import io.hdfsentropy.testbed.AgeingCluster;
import io.hdfsentropy.testbed.DiskJournal;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import org.apache.hadoop.hdfs.DFSConfigKeys;

/** A real cluster that grows from 60% to 78% full, with each contender's own nightly balancer. */
final class FullClusterScenario {
  private FullClusterScenario() {}

  static Scenario scenario() {
    return new Scenario(
        "full",
        "three generations grow from 60% to 78%, with a balancer run after each day",
        Scenario.eachRun(FullClusterScenario::measure));
  }

  private static void measure(Contender contender, Results results) throws Exception {
    try (TestCluster cluster =
        AgeingCluster.generations(contender.emptyCluster())
            .set(DFSConfigKeys.DFS_BALANCER_MAX_NO_MOVE_INTERVAL_KEY, 2_000)
            .start()) {
      String balancer =
          contender == Contender.PRODUCT ? ToolRun.ENTROPY_BALANCER : ToolRun.STOCK_BALANCER;
      AgeingCluster ageing = new AgeingCluster(cluster);
      ageing.fillTo(0.6);
      cluster.run(balancer);
      int moved = 0;
      int days = 0;
      for (; ageing.fullness() < 0.78; days++) {
        ageing.liveADay();
        cluster.journal().clear();
        cluster.run(balancer);
        moved += cluster.journal().events(DiskJournal.Action.BEGAN_READING).size();
      }
      results.add("new data over the limit", contender, ageing.newDataOverTheLimit());
      results.add("the fullest node, percent", contender, 100 * ageing.fullestNode());
      results.add("replicas moved a day", contender, (double) moved / days);
      cluster.verifyOnceSettled();
    }
  }
}
