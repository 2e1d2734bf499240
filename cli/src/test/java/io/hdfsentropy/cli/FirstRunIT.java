package io.hdfsentropy.cli;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.cli.common.HadoopEnvironment;
import io.hdfsentropy.core.forecast.Caution;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.forecast.NodeManagerLimit;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The warnings before a first run on a real cluster. */
class FirstRunIT {
  private static final String BY_AGE = "-Ddfs.entropy.reliability=age";

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void planDryRunAndDoctorWarnAlike() throws Exception {
    try (TestCluster cluster = cluster().nodes(4, fast()).blockBytes(64 * 1024).start()) {
      cluster.kill(cluster.node("fast4"));
      cluster.files(20).write();
      cluster.verify();
      cluster.writeDisksFile("host,rate_mb_per_s,power_on_hours\nfast1,100,43800\n*,100,\n");

      for (String[] command :
          new String[][] {
            {ToolRun.ENTROPY_CLI, "plan"},
            {ToolRun.ENTROPY_CLI, "doctor"},
            {ToolRun.ENTROPY_BALANCER, "-dryRun"}
          }) {
        assertThat(
                cluster.run(command[0], BY_AGE, "-Ddfs.entropy.max-fullness=95%", command[1]).out())
            .contains("Rows without power_on_hours", "NodeManager");
        assertThat(cluster.run(command[0], command[1]).out())
            .isNotEmpty()
            .doesNotContain("Rows without power_on_hours", "NodeManager");
      }
      assertThat(cluster.run(ToolRun.ENTROPY_BALANCER, "-dryRun").out())
          .contains("a run would move nothing");
      assertThat(cluster.run(ToolRun.ENTROPY_CLI, "plan").out())
          .contains("1 node left out (dead: \"fast4\")");
    }
  }

  @Test
  void takesTheNodeManagersLimitFromYarnsOwnFile() throws Exception {
    Files.writeString(
        folder.resolve("yarn-site.xml"),
        "<configuration><property><name>%s</name><value>80</value></property></configuration>"
            .formatted(NodeManagerLimit.KEY));
    try (URLClassLoader classPath = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Configuration conf = new Configuration(false);
      conf.setClassLoader(classPath);

      assertThat(
              Cautions.of(
                  RateTable.EMPTY, List.of(), 0.85, new HadoopEnvironment(conf).nodeManagerLimit()))
          .singleElement()
          .extracting(Caution::finding)
          .asString()
          .contains("pass 80.0%");
    }
  }
}
