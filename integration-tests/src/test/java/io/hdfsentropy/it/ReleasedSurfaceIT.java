package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.Hardware.fast;
import static io.hdfsentropy.testbed.Hardware.slow;
import static io.hdfsentropy.testbed.TestCluster.cluster;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_BALANCER;
import static io.hdfsentropy.testbed.ToolRun.ENTROPY_CLI;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hdfsentropy.testbed.Checkout;
import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.MetricSources;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockPlacementPolicy;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.VolumeChoosingPolicy;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.tools.DFSAdmin;
import org.apache.hadoop.util.ServicePlugin;
import org.apache.hadoop.util.Tool;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a release has offered keeps working. The folder "released" has the first release's site
 * file, a disks file with all its columns, and the surface that the releases showed to this test.
 * Lines may be added there, but none removed.
 */
@Tag("every-release")
class ReleasedSurfaceIT {
  private static final Path RELEASED =
      Checkout.file("integration-tests/src/test/resources/io/hdfsentropy/it/released");
  private static final Pattern FLAG =
      Pattern.compile("(?m)^ {2,6}(?:(-\\w), )?(--?[a-zA-Z][\\w-]*)");
  private static final List<String> COMMANDS =
      List.of(
          "plan",
          "disks probe",
          "disks import",
          "disks check",
          "disks show",
          "disks drain",
          "disks resume",
          "status",
          "hot",
          "placement",
          "steering",
          "recovery",
          "doctor",
          "router plan");

  /** Each with a value that the release accepted. */
  private static final List<String> SETTINGS =
      List.of(
          "observe-only=placement,balancer",
          "disks.file=hdfs-entropy-disks.csv",
          "reliability=off",
          "max-fullness=85%",
          "placement.strategy=space-speed",
          "placement.overloaded-writer-yields=true",
          "balancer.alpha=0.99",
          "balancer.drain-failing-disks=true",
          "heat.period=1h",
          "heat.alpha=0.3",
          "recovery.ring=strict",
          "recovery.max-bandwidth=64m",
          "datanode.sysfs=/sys",
          "datanode.state.dir=/var/lib/marks",
          "datanode.smart.dir=/run/smart",
          "router.weight.ns0=2.5");

  private final Set<String> surface = new TreeSet<>();

  @Test
  void everythingThatWasReleasedStillWorks(@TempDir Path sys) throws Exception {
    ClusterBuilder builder = cluster().nodes(1, slow()).nodes(2, fast()).blockBytes(64 * 1024);
    Configuration siteFile = new Configuration(false);
    siteFile.addResource(RELEASED.resolve("hdfs-entropy-site.xml").toUri().toURL());
    siteFile.forEach(setting -> builder.set(setting.getKey(), setting.getValue()));
    // The balancer then has a goal that it cannot reach, as no block is large enough.
    builder
        .set(DFSConfigKeys.DFS_REPLICATION_KEY, 1)
        .set(DFSConfigKeys.DFS_BALANCER_GETBLOCKS_MIN_BLOCK_SIZE_KEY, "1m");
    try (TestCluster cluster = builder.start()) {
      cluster.open(cluster.files(30).write().get(0), 1);
      cluster.nameNodes().awaitMetric("HeatOpensCounted", 1);
      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> MetricSources.read("HdfsEntropy").containsKey("DiskEntropyRatio"));

      addClasses();
      addFlags(cluster);
      addSettings(cluster);
      addJsonFields(cluster);
      addDisksFile(cluster);
      addExitCodes(cluster);
      addMetrics("HdfsEntropy");
      addMeasuredDisks(cluster, sys);
      addServiceMetrics(cluster);
      surface.add("route /entropy " + Http.get(cluster, "/entropy").statusCode());
    }

    Files.write(Checkout.file("integration-tests/target/surface.txt"), surface);
    assertThat(surface).containsAll(Files.readAllLines(RELEASED.resolve("surface.txt")));
  }

  private void addClasses() throws ReflectiveOperationException {
    Map<String, Class<?>> classes =
        Map.of(
            "placement.EntropyPlacementPolicy", BlockPlacementPolicy.class,
            "placement.EntropyUpgradeDomainPolicy", BlockPlacementPolicy.class,
            "placement.EntropyRackFaultTolerantPolicy", BlockPlacementPolicy.class,
            "reads.ReadSteeringTopology", DFSNetworkTopology.class,
            "monitor.EntropyMonitor", ServicePlugin.class,
            "monitor.HeatAuditLogger", AuditLogger.class,
            "datanode.DiskMonitor", ServicePlugin.class,
            "datanode.EntropyVolumePolicy", VolumeChoosingPolicy.class,
            "balancer.EntropyBalancer", Tool.class,
            "cli.EntropyCli", Tool.class);
    for (Map.Entry<String, Class<?>> named : classes.entrySet()) {
      Object made =
          Class.forName("io.hdfsentropy." + named.getKey()).getConstructor().newInstance();
      assertThat(made).isInstanceOf(named.getValue());
    }
    // It cannot be loaded without a Router's jar.
    assertThat(getClass().getResource("/io/hdfsentropy/router/WeightedResolver.class")).isNotNull();
  }

  private void addFlags(TestCluster cluster) throws Exception {
    addFlags("balancer", ToolRun.of(cluster.conf(), ENTROPY_BALANCER, "-help"));
    addFlags("entropy", cli(cluster, "--help"));
    for (String command : COMMANDS) {
      addFlags(command, cli(cluster, command + " --help"));
    }
  }

  private void addFlags(String command, ToolRun help) {
    FLAG.matcher(help.out())
        .results()
        .flatMap(match -> Stream.of(match.group(1), match.group(2)))
        .filter(Objects::nonNull)
        .forEach(flag -> surface.add("flag " + command + " " + flag));
  }

  /** Doctor names every setting that the product does not read, or cannot use. */
  private void addSettings(TestCluster cluster) throws Exception {
    for (String setting : SETTINGS) {
      String key = "dfs.entropy." + setting.substring(0, setting.indexOf('='));
      assertThat(problemsWith(cluster, "dfs.entropy." + setting)).doesNotContain(key);
      assertThat(problemsWith(cluster, key + "=nonsense")).contains("nonsense");
    }
  }

  private static String problemsWith(TestCluster cluster, String setting) throws Exception {
    return cli(cluster, "-D" + setting + " doctor")
        .out()
        .lines()
        .filter(
            line ->
                line.contains("but must be")
                    || line.contains("no setting")
                    || line.contains("class path"))
        .collect(Collectors.joining("\n"));
  }

  private void addJsonFields(TestCluster cluster) throws Exception {
    for (String command :
        List.of(
            "plan --add new,rate=8",
            "disks check",
            "status",
            "hot",
            "placement resume",
            "steering resume",
            "recovery resume",
            "-Ddfs.entropy.heat.alpha=2 doctor",
            "router plan --from ns0=1,ns1=1 --to ns0=1,ns1=3")) {
      addFields(
          "json " + command + " ",
          json(cli(cluster, command + " --json")),
          /* withValues= */ false);
    }
  }

  private void addDisksFile(TestCluster cluster) throws Exception {
    for (String file : List.of("disks.csv", "disks-from-a-spreadsheet.csv")) {
      JsonNode checked =
          json(
              ToolRun.of(
                  cluster.conf(),
                  ENTROPY_CLI,
                  "-Ddfs.entropy.reliability=age",
                  "disks",
                  "check",
                  "--json",
                  RELEASED.resolve(file).toString()));
      surface.add(file + " version " + checked.path("version"));
      checked
          .path("rows")
          .forEach(
              row ->
                  addFields(file + " line " + row.path("line") + " ", row, /* withValues= */ true));
    }
  }

  private void addMeasuredDisks(TestCluster cluster, Path sys) throws Exception {
    try (DiskMonitors monitors = new DiskMonitors(cluster, sys)) {
      monitors.startOn(cluster.nodes());
      cluster.nameNodes().awaitMetric("MeasuredDisks", cluster.nodes().size());
      addFields(
          "json disks show ", json(cli(cluster, "disks show --json")), /* withValues= */ false);
      await("the first reading of a disk's load")
          .atMost(TestCluster.PATIENCE)
          .until(() -> MetricSources.read("HdfsEntropyDisks").containsKey("Busy"));
      addMetrics("HdfsEntropyDisks");
    }
  }

  private void addFields(String path, JsonNode value, boolean withValues) {
    if (value.isArray()) {
      value.forEach(item -> addFields(path + "[]", item, withValues));
    }
    value
        .fieldNames()
        .forEachRemaining(name -> addFields(path + "/" + name, value.get(name), withValues));
    // A field that may be null has no one type to hold.
    surface.add(path.strip());
    if (value.isValueNode() && !value.isNull()) {
      surface.add(path + " " + (withValues ? value : value.getNodeType()));
    }
  }

  private void addExitCodes(TestCluster cluster) throws Exception {
    for (String args :
        List.of(
            "-dryRun",
            "-alpha 0.1",
            "-nonsense",
            "-Ddfs.entropy.max-fullness=5%",
            "-idleiterations 1")) {
      surface.add(
          "exit balancer "
              + args
              + " "
              + cluster.run(ENTROPY_BALANCER, args.split(" ")).exitCode());
    }
    cluster.run(DFSAdmin.class.getName(), "-safemode", "enter");
    surface.add("exit balancer in safe mode " + cluster.run(ENTROPY_BALANCER).exitCode());
    cluster.run(DFSAdmin.class.getName(), "-safemode", "leave");
    for (String args : List.of("status", "disks check no-such-file.csv", "nonsense")) {
      surface.add("exit entropy " + args + " " + cli(cluster, args).exitCode());
    }
  }

  private void addServiceMetrics(TestCluster cluster) throws Exception {
    FutureTask<ToolRun> service =
        new FutureTask<>(
            () ->
                cluster.run(
                    ENTROPY_BALANCER,
                    "-Ddfs.balancer.service.interval=100ms",
                    "-Ddfs.balancer.service.retries.on.exception=0",
                    "-asService"));
    new Thread(service, "tool").start();
    try {
      await()
          .atMost(TestCluster.PATIENCE)
          .ignoreExceptions()
          .until(() -> MetricSources.read("EntropyBalancer").containsKey("AimdLevel"));
      addMetrics("EntropyBalancer");
    } finally {
      cluster.writeDisksFile("broken");
    }
    surface.add(
        "exit balancer -asService with a broken disks file "
            + service.get(TestCluster.PATIENCE.toSeconds(), SECONDS).exitCode());
  }

  private void addMetrics(String source) {
    MetricSources.read(source)
        .keySet()
        .forEach(name -> surface.add("metric " + source + " " + name));
  }

  private static ToolRun cli(TestCluster cluster, String args) throws Exception {
    return ToolRun.of(cluster.conf(), ENTROPY_CLI, args.split(" "));
  }

  private static JsonNode json(ToolRun run) throws IOException {
    return new ObjectMapper().readTree(run.out());
  }
}
