package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static io.hdfsentropy.testbed.Hardware.MIB;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.kernel.KernelCluster;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/** Hadoop's own TestDFSIO on kernel block devices, with all its tasks in one JVM. */
final class DfsioScenario {
  private static final int FILES = DiskClusterScenarios.READERS;
  private static final int FILE_MIB = 16;
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Pattern SECONDS = Pattern.compile("Test exec time sec: ([\\d.]+)");

  private DfsioScenario() {}

  static Scenario scenario() {
    return DiskClusterScenarios.onKernelDisks(
        "disk-dfsio",
        "TestDFSIO writes and reads %d files of %d MiB on 18 kernel disks"
            .formatted(FILES, FILE_MIB),
        DfsioScenario::measure);
  }

  private static void measure(Contender contender, int runs, Results results) throws Exception {
    try (KernelCluster cluster =
        DiskClusterScenarios.measuredCluster(contender, DiskClusterScenarios.SYNCED)) {
      for (int run = 0; run < runs; run++) {
        for (String job : List.of("write", "read")) {
          int copies = job.equals("write") ? cluster.fs().getDefaultReplication() : 1;
          cluster.emptyCaches();
          double seconds = secondsOf(job, cluster);
          results.add(job + ": seconds", contender, seconds);
          results.add(
              job + ": time over the limit",
              contender,
              seconds * cluster.bytesPerSecond() / copies / FILES / FILE_MIB / MIB);
        }
      }
    }
  }

  private static double secondsOf(String job, KernelCluster cluster) throws Exception {
    Path folder = Files.createTempDirectory("dfsio");
    Path report = folder.resolve("report");
    Configuration conf = cluster.conf();
    conf.set("test.build.data", "/dfsio");
    conf.set("hadoop.tmp.dir", folder.toString());
    conf.set("mapreduce.jobtracker.staging.root.dir", folder.resolve("staging").toString());
    conf.setInt("mapreduce.local.map.tasks.maximum", FILES);
    // Each task puts out five numbers, and would take 100 MB to sort them.
    conf.setInt("mapreduce.task.io.sort.mb", 1);
    conf.setInt("mapreduce.client.completion.pollinterval", 100);
    conf.setInt("mapreduce.client.progressmonitor.pollinterval", 100);
    try (ToolProcess dfsio =
        new ToolProcess(
            conf,
            folder,
            List.of(Checkout.file("testbed/target/mapreduce/*")),
            "org.apache.hadoop.fs.TestDFSIO",
            "-" + job,
            "-nrFiles",
            String.valueOf(FILES),
            "-size",
            FILE_MIB + "MB",
            "-resFile",
            report.toString())) {
      await("the end of TestDFSIO").atMost(PATIENCE).until(dfsio::hasEnded);
      checkState(dfsio.awaitEnd().exitCode() == 0, "TestDFSIO -%s failed", job);
    }
    Matcher seconds = SECONDS.matcher(Files.readString(report));
    checkState(seconds.find(), "TestDFSIO -%s reported no time", job);
    return Double.parseDouble(seconds.group(1));
  }
}
