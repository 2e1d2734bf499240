package io.hdfsentropy.it;

import static io.hdfsentropy.testbed.TestCluster.cluster;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.ClusterBuilder;
import io.hdfsentropy.testbed.Hardware;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import io.hdfsentropy.testbed.ToolProcess;
import io.hdfsentropy.testbed.ToolRun;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KerberosIT {
  private static final Duration TICKET_LIFETIME = Duration.ofSeconds(6);

  @TempDir Path directory;
  private MiniKdc kdc;

  @BeforeEach
  void startKdc() throws Exception {
    Properties settings = MiniKdc.createConf();
    settings.setProperty(MiniKdc.MIN_TICKET_LIFETIME, "1");
    settings.setProperty(MiniKdc.MAX_TICKET_LIFETIME, String.valueOf(TICKET_LIFETIME.toSeconds()));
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

    try (TestCluster cluster = secure.start()) {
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
}
