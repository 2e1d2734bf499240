package io.hdfsentropy.cli.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.cli.common.LiveCluster;
import io.hdfsentropy.core.forecast.Cautions;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.recovery.progress.RecoveryState;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.MonitorClient;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.reports.ReportOutcome;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description =
        "Check the settings, the jar and the disks file, here and on every NameNode. Exits with 1"
            + " if there is a problem.",
    footer = {"", "Example:", "  hdfs entropy doctor"})
public final class DoctorCommand extends JsonSubcommand {
  private static final String THIS_HOST = "this host";
  private static final String SHELL_PROFILE = "shellprofile.d/hdfs-entropy.sh";

  private final Findings findings = new Findings();
  private final SickDiskCheck sickDisks = new SickDiskCheck(findings);

  @Override
  public Integer call() throws IOException {
    LiveCluster cluster = environment().cluster();
    JsonNode local = cluster.localInstallation();
    findings.turnTo(THIS_HOST);
    InstallationCheck localCheck = new InstallationCheck(local, findings);
    localCheck.checkAnyHost();
    if (!hasDiskReports(cluster)) {
      localCheck.checkThatADisksFileExists();
    }
    if (environment().classPath().getResource(SHELL_PROFILE) == null) {
      findings.warning(
          "hdfs balancer is Hadoop's own here, which undoes weighted placement",
          "Copy conf/" + SHELL_PROFILE + " to $HADOOP_CONF_DIR/shellprofile.d/");
    }
    checkFirstRun(cluster);
    cluster.allNameNodes().forEach(nameNode -> check(nameNode, local));
    if (json) {
      print(findings.toJson());
    } else {
      findings.printTo(out());
    }
    return findings.hasProblems() ? FAILED : OK;
  }

  /** Warns of what a run of the balancer with this host's settings would do unasked. */
  private void checkFirstRun(LiveCluster cluster) {
    RateTable table;
    double fullness;
    try {
      table = environment().disks(null);
      fullness = environment().setting(Settings.MAX_FULLNESS);
    } catch (IOException | InvalidSettingException e) {
      // The check of the installation reports these failures.
      return;
    }
    List<GroupForecast> groups = ImmutableList.of();
    try {
      groups =
          GroupForecast.of(cluster.nodes().storages(table, fullness), environment().replication());
    } catch (IOException | IllegalArgumentException e) {
      err()
          .println(
              "What balancing would move is not checked; hdfs entropy plan shows it: "
                  + UserText.causeOf(e));
    }
    Cautions.of(table, groups, fullness, environment().nodeManagerLimit())
        .forEach(caution -> findings.warning(caution.finding(), caution.fix()));
  }

  private void check(MonitorClient nameNode, JsonNode local) {
    findings.turnTo(nameNode.address());
    try {
      InstallationCheck check =
          new InstallationCheck(nameNode.ask(AdminProtocol.INSTALLATION), findings);
      check.checkAnyHost();
      JsonNode status = nameNode.ask(AdminProtocol.STATUS);
      check.checkNameNode();

      check.compareWith(local, THIS_HOST);
      checkRunning(status);
      if (status.path("disks").path("reportingNodes").asInt() == 0) {
        check.checkThatADisksFileExists();
      }
      checkDiskReports(status);
      sickDisks.check(status);
    } catch (MonitorClient.AbsentException e) {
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
    for (Part part : Part.OF_A_NAMENODE) {
      // A NameNode of an older release tells only of recovery.
      boolean isPaused =
          status.has("parts")
              ? AdminProtocol.shows(status, part, PartState.PAUSED)
              : part == Part.RECOVERY && state.equals(Figures.word(RecoveryState.PAUSED));
      if (isPaused) {
        findings.warning(
            "Hadoop decides " + part.decision + ", since that part is paused",
            "Run hdfs entropy " + Figures.word(part) + " resume");
      }
    }
    if (AdminProtocol.shows(status, Part.PLACEMENT, PartState.ON)
        && AdminProtocol.shows(status, Part.BALANCER, PartState.OBSERVING)) {
      findings.warning(
          "Placement is on, but hdfs balancer is Hadoop's own, which undoes it",
          "Run no balancer until you have taken balancer out of " + Settings.OBSERVE_ONLY.name());
    }
    if (state.equals(Figures.word(RecoveryState.FALLEN_BACK))) {
      findings.problem(
          "Recovery has fallen back to Hadoop's own",
          "Look for io.hdfsentropy.monitor in the NameNode's log, which has the cause");
    }
    for (JsonNode group : status.path("groups")) {
      if (group.path("described").asBoolean()) {
        continue;
      }
      if (status.path("disks").path("measuring").asLong() > 0) {
        findings.warning(
            "No node with "
                + group.path("storageType").asText()
                + " storage has a rate yet, as disks are still being measured",
            "Run doctor again in a minute");
      } else {
        findings.warning(
            "No row of a disks file matches any node with "
                + group.path("storageType").asText()
                + " storage, and none is measured",
            "See which names to use with hdfs entropy disks check");
      }
    }
  }

  private void checkDiskReports(JsonNode status) {
    JsonNode disks = status.path("disks");
    long rejected =
        disks.path("reports").path(Figures.word(ReportOutcome.REFUSED)).asLong()
            + disks.path("reports").path(Figures.word(ReportOutcome.MALFORMED)).asLong();
    if (rejected > 0) {
      findings.warning(
          "Since it started, it has rejected " + Figures.count(rejected, "disk report"),
          "Look for \"Rejected a disk report\" in the NameNode's log, which has the node and the"
              + " cause");
    }
    if (disks.path("provisional").asLong() > 0) {
      findings.warning(
          Figures.count(disks.path("provisional").asLong(), "disk")
              + " could be measured only under load, so their rates may be too low",
          "Put off balancing until the cluster has had some quiet minutes");
    }
    if (disks.path("unmeasured").asLong() > 0) {
      findings.warning(
          Figures.count(disks.path("unmeasured").asLong(), "disk") + " cannot be measured",
          "See which with hdfs entropy disks show, and give their nodes a rate in the disks file");
    }
  }

  private static boolean hasDiskReports(LiveCluster cluster) {
    try {
      return cluster
          .anyMonitor()
          .ask(AdminProtocol.STATUS)
          .filter(status -> status.path("disks").path("reportingNodes").asInt() > 0)
          .isPresent();
    } catch (IOException e) {
      // The check of each NameNode reports this failure.
      return false;
    }
  }
}
