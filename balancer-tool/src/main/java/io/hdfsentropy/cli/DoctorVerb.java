package io.hdfsentropy.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.cluster.AdminProtocol;
import io.hdfsentropy.cluster.Monitor;
import io.hdfsentropy.core.recovery.RecoveryState;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description =
        "Check the settings, the jar and the disks file, here and on every NameNode. Exits with 1"
            + " if there is a problem.",
    footer = {"", "Example:", "  hdfs entropy doctor"})
final class DoctorVerb extends ReportingVerb {
  private static final String THIS_HOST = "this host";
  private static final String SHELL_PROFILE = "shellprofile.d/hdfs-entropy.sh";

  private final Findings findings = new Findings();

  @Override
  public Integer call() throws IOException {
    Cluster cluster = environment().cluster();
    JsonNode local = cluster.localInstallation();
    findings.turnTo(THIS_HOST);
    new InstallationCheck(local, findings).checkAnyHost();
    if (environment().classPath().getResource(SHELL_PROFILE) == null) {
      findings.warning(
          "hdfs balancer is Hadoop's own here, which undoes weighted placement",
          "Copy conf/" + SHELL_PROFILE + " to $HADOOP_CONF_DIR/shellprofile.d/");
    }
    new FirstRunCheck(environment(), err()::println).addTo(findings);
    cluster.allNameNodes().forEach(nameNode -> check(nameNode, local));
    if (json) {
      print(findings.toJson());
    } else {
      findings.printTo(out());
    }
    return findings.hasProblems() ? FAILED : OK;
  }

  private void check(Monitor nameNode, JsonNode local) {
    findings.turnTo(nameNode.address());
    try {
      InstallationCheck check =
          new InstallationCheck(nameNode.ask(AdminProtocol.INSTALLATION), findings);
      check.checkAnyHost();
      check.checkNameNode();
      check.compareWith(local, THIS_HOST);
      checkRunning(nameNode.ask(AdminProtocol.STATUS));
    } catch (Monitor.AbsentException e) {
      findings.problem(
          "The monitor is not running, so nothing else can be checked there",
          "Put the jar on its class path, add "
              + InstallationCheck.MONITOR
              + " to "
              + InstallationCheck.PLUGINS
              + ", and restart it");
    } catch (IOException e) {
      findings.problem(
          "It cannot be asked: " + UserText.causeOf(e),
          "Check that it is up, that you are logged in, and that"
              + " security.refresh.generic.protocol.acl admits you");
    }
  }

  private void checkRunning(JsonNode status) {
    String state = status.path("recovery").path("state").asText();
    if (state.equals(Figures.word(RecoveryState.PAUSED))) {
      findings.warning("Heat-first recovery is paused", "Run hdfs entropy recovery resume");
    } else if (state.equals(Figures.word(RecoveryState.FALLEN_BACK))) {
      findings.problem(
          "Recovery has fallen back to Hadoop's own",
          "Look for io.hdfsentropy.monitor in the NameNode's log, which has the cause");
    }
    for (JsonNode group : status.path("groups")) {
      if (!group.path("described").asBoolean()) {
        findings.warning(
            "No row of a disks file matches any node with "
                + group.path("storageType").asText()
                + " storage",
            "See which names to use with hdfs entropy disks check");
      }
    }
  }
}
