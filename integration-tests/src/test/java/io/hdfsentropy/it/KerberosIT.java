package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.DiskMonitors;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.HeatRequests;
import io.hdfsentropy.testbed.NameNodes;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.File;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class KerberosIT {
  private static final Duration TICKET_LIFETIME = Duration.ofSeconds(6);

  @TempDir Path directory;
  private MiniKdc kdc;

  private void startKdc(Duration ticketLifetime) throws Exception {
    Properties settings = MiniKdc.createConf();
    settings.setProperty(MiniKdc.MIN_TICKET_LIFETIME, "1");
    settings.setProperty(MiniKdc.MAX_TICKET_LIFETIME, String.valueOf(ticketLifetime.toSeconds()));
    kdc = new MiniKdc(settings, directory.toFile());
    kdc.start();
  }

  @AfterEach
  void leaveSecureMode() {
    kdc.stop();
    UserGroupInformation.reset();
    UserGroupInformation.setConfiguration(new Configuration());
  }

  @Test
  void logsInFromAKeytabAndOutlastsItsTicket() throws Exception {
    startKdc(TICKET_LIFETIME);
    try (TestCluster cluster = secureCluster().start()) {
      // At four blocks a second, moving half takes more than twice the ticket's lifetime.
      List<TestFile> files = cluster.files(110).replication(1).on(cluster.nodes("tiny1")).write();

      // Connections that close when idle must authenticate again and again.
      try (ToolProcess balancer =
          cluster
              .tools()
              .launch(ToolRun.ENTROPY_BALANCER, "-Dipc.client.connection.maxidletime=100")) {
        ToolRun run = balancer.awaitEnd();
        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).contains("Pace: full speed").doesNotContain("no JMX");
      }

      assertThat(cluster.replicas().countByHost(files).count("tiny2")).isEqualTo(55);
      try (ToolProcess hot = cluster.tools().launch(ToolRun.ENTROPY_CLI, "hot")) {
        ToolRun withoutTicket = hot.awaitEnd();
        assertThat(withoutTicket.exitCode()).isEqualTo(1);
        assertThat(withoutTicket.out()).isEmpty();
      }
      UserGroupInformation.getLoginUser().forceReloginFromKeytab();
      assertThat(cluster.run(ToolRun.ENTROPY_CLI, "status").out()).contains("active");
      cluster.verify();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyADataNodesOwnPrincipalMayReportItsDisks() throws Exception {
    startKdc(Duration.ofHours(1));
    File strangers = directory.resolve("strangers.keytab").toFile();
    String[] names = {"mallory", "mallory/tiny2", "hdfs/otherhost"};
    kdc.createPrincipal(strangers, names);
    try (TestCluster cluster = secureCluster().withoutDisksFile().start();
        DiskMonitors monitors = new DiskMonitors(cluster, directory.resolve("sys"))) {
      monitors.startOn(cluster.nodes("tiny1"));
      cluster.nameNodes().awaitMetric("MeasuredDisks", 1);
      String uuid = cluster.dataNode(cluster.node("tiny2")).getDatanodeUuid();
      PrivilegedExceptionAction<Integer> forge =
          () -> {
            try (DiskReporter reporter = new DiskReporter(cluster, "127.0.0.1")) {
              return reporter.report(uuid, List.of(new DiskReporter.Reading("DS-1", 1e9, 0, 1)));
            }
          };

      for (String name : names) {
        UserGroupInformation stranger =
            UserGroupInformation.loginUserFromKeytabAndReturnUGI(
                name + "@" + kdc.getRealm(), strangers.getPath());
        assertThat(stranger.doAs(forge)).as(name).isEqualTo(DiskReporter.REFUSED);
      }
      assertThatThrownBy(() -> UserGroupInformation.createRemoteUser("hdfs").doAs(forge))
          .hasMessageContaining("cannot authenticate");
      assertThat(cluster.nameNodes().metric("DiskReportsRefused")).isEqualTo(names.length);
      assertThat(cluster.nameNodes().metric("ReportingNodes")).isEqualTo(1);
    }
  }

  @Test
  void onlyANameNodesPrincipalGetsTheHeat() throws Exception {
    startKdc(Duration.ofHours(1));
    File strangers = directory.resolve("strangers.keytab").toFile();
    String[] names = {"mallory/localhost", "hdfs/otherhost"};
    kdc.createPrincipal(strangers, names);
    try (TestCluster cluster =
        secureCluster()
            .with(NameNodes.ACTIVE_AND_STANDBY)
            .set("hadoop.security.authorization", true)
            .start()) {
      cluster.open(cluster.files(1).replication(1).write().get(0), 1);

      await()
          .atMost(TestCluster.PATIENCE)
          .until(() -> cluster.nameNodes().metric(1, "HeatFiles") == 1);
      PrivilegedExceptionAction<Optional<String>> ask =
          () -> HeatRequests.refusalOf(cluster, "127.0.0.1", cluster.namesystem().getBlockPoolId());
      assertThat(ask.run()).isEmpty();
      for (String name : names) {
        UserGroupInformation stranger =
            UserGroupInformation.loginUserFromKeytabAndReturnUGI(
                name + "@" + kdc.getRealm(), strangers.getPath());
        assertThat(stranger.doAs(ask)).as(name).isPresent();
      }
    }
  }

  private ClusterBuilder secureCluster() throws Exception {
    File keytab = directory.resolve("hdfs.keytab").toFile();
    kdc.createPrincipal(keytab, "hdfs/localhost", "HTTP/localhost");
    String principal = "hdfs/localhost@" + kdc.getRealm();
    ClusterBuilder secure =
        cluster()
            .withProduct()
            .onOneAddress()
            .nodes(2, Hardware.of("tiny", 0.5))
            .blockBytes(128 * 1024)
            .set("hadoop.security.authentication", "kerberos")
            .set("hadoop.kerberos.min.seconds.before.relogin", 1)
            .set("dfs.block.access.token.enable", true)
            .set("dfs.data.transfer.protection", "privacy")
            .set("ignore.secure.ports.for.testing", true)
            .set("dfs.web.authentication.kerberos.principal", "HTTP/localhost@" + kdc.getRealm())
            .set(
                "hadoop.http.filter.initializers",
                "org.apache.hadoop.security.AuthenticationFilterInitializer")
            .set("hadoop.http.authentication.type", "kerberos")
            .set(
                "hadoop.http.authentication.kerberos.principal", "HTTP/localhost@" + kdc.getRealm())
            .set("hadoop.http.authentication.kerberos.keytab", keytab)
            .set("dfs.balancer.keytab.enabled", true)
            .set("dfs.balancer.address", "localhost:0");
    for (String daemon : List.of("namenode", "datanode", "balancer")) {
      secure
          .set("dfs." + daemon + ".kerberos.principal", principal)
          .set("dfs." + daemon + ".keytab.file", keytab);
    }

    return secure;
  }
}
