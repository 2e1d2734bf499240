package io.hdfsentropy.cli.doctor;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.Installation;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Setting;
import io.hdfsentropy.support.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Judges what is installed on one host. */
final class InstallationCheck {
  static final String PLUGINS = "dfs.namenode.plugins";
  static final String MONITOR = "io.hdfsentropy.monitor.EntropyMonitor";

  private static final String AUDIT_LOGGERS = "dfs.namenode.audit.loggers";
  private static final String HEAT_LOGGER = "io.hdfsentropy.monitor.HeatAuditLogger";

  private static final Pattern TESTED_RELEASES =
      Pattern.compile("3\\.(3\\.6|4\\.\\d+|5\\.\\d+)(\\D.*)?");
  private static final Pattern MAJOR_AND_MINOR = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})");
  private static final String ROOT_PACKAGE = "io.hdfsentropy.";
  private static final String PLAIN_TOPOLOGY = "org.apache.hadoop.net.NetworkTopology";
  private static final String RESTART = ", and restart the NameNode";

  private final JsonNode installation;
  private final Findings findings;

  InstallationCheck(JsonNode installation, Findings findings) {
    this.installation = installation;
    this.findings = findings;
  }

  /** Runs the checks for every host, since a client's settings often reach the NameNodes next. */
  void checkAnyHost() {
    String release = text("hadoopVersion");
    if (!TESTED_RELEASES.matcher(release).matches()) {
      findings.warning(
          "Hadoop " + quote(release) + " is not a tested release",
          "Use 3.3.6, 3.4 or 3.5, or try it on a test cluster first");
    }
    installation.path("settings").fieldNames().forEachRemaining(this::checkSetting);
    if (!list(AUDIT_LOGGERS).isEmpty() && !list(AUDIT_LOGGERS).contains("default")) {
      findings.problem(
          AUDIT_LOGGERS + " lacks \"default\", so the stock audit log is off",
          "Put default first in that list" + RESTART);
    }
    if (!text("disksProblem").isEmpty()) {
      findings.problem(
          text("disksProblem"),
          "Mend the file until hdfs entropy disks check accepts it; NameNodes reload it by"
              + " themselves");
    }
  }

  /** For a cluster in which no DataNode reports its disks. */
  void checkThatADisksFileExists() {
    if (text("disksProblem").isEmpty() && installation.path("disksRows").asInt() == 0) {
      findings.warning(
          "There is no disks file, and no DataNode measures its disks, so all nodes count as alike",
          "Give the DataNodes the jar and conf/hdfs-entropy-datanode-site.xml, or write a file with"
              + " hdfs entropy disks probe, as $HADOOP_CONF_DIR/"
              + Settings.DISKS_FILE.defaultValue());
    }
  }

  void checkNameNode() {
    boolean usesDfsTopology =
        !Ascii.equalsIgnoreCase(setting("dfs.use.dfs.network.topology"), "false");
    String otherTopology = setting("net.topology.impl");
    boolean needsOtherTopology =
        !usesDfsTopology && !otherTopology.isEmpty() && !otherTopology.equals(PLAIN_TOPOLOGY);
    for (String key : Counterparts.BY_KEY.keySet()) {
      if (needsOtherTopology && key.equals(Counterparts.TOPOLOGY_KEY)) {
        noteSitesOwn("net.topology.impl");
      } else if (!setting(key).startsWith(ROOT_PACKAGE)) {
        adviseOn(key);
      }
    }
    if (!usesDfsTopology && !needsOtherTopology) {
      findings.problem(
          "dfs.use.dfs.network.topology is false, so reads cannot be steered",
          "Remove that setting" + RESTART);
    }
    if (Ascii.equalsIgnoreCase(setting(Installation.RANDOM_NODE_ORDER), "true")
        && isAtLeastRelease(3, 5)) {
      findings.problem(
          Installation.RANDOM_NODE_ORDER
              + " is true, so replicas are shuffled and reads cannot be steered",
          "Remove that setting" + RESTART);
    }
    if (!list(AUDIT_LOGGERS).contains(HEAT_LOGGER)) {
      findings.warning(
          "No opens are counted, so every block is cold",
          "Set "
              + AUDIT_LOGGERS
              + " to "
              + UserText.oneLine(
                  list(AUDIT_LOGGERS).isEmpty() ? "default" : String.join(",", list(AUDIT_LOGGERS)))
              + ","
              + HEAT_LOGGER
              + RESTART);
    }
  }

  private void adviseOn(String key) {
    Optional<String> counterpart = Counterparts.of(key, setting(key));
    if (counterpart.isPresent()) {
      findings.warning(
          key + " is not hdfs-entropy's, so that part is off",
          "Set it to " + counterpart.get() + RESTART);
    } else {
      noteSitesOwn(key);
    }
  }

  private void noteSitesOwn(String key) {
    findings.warning(
        key
            + " is "
            + quote(setting(key))
            + ", whose rules hdfs-entropy lacks, so that part is off",
        "Keep it if you rely on those rules; the other parts work without this one");
  }

  void compareWith(JsonNode other, String otherHost) {
    if (!text("jarSha256").equals(other.path("jarSha256").asText())) {
      findings.problem(
          "The jar differs from that on " + otherHost,
          "Copy one hdfs-entropy.jar to every host, and restart the NameNodes that had another");
    }
    if (!text("disksSha256").equals(other.path("disksSha256").asText())) {
      findings.problem(
          "The disks file in use differs from that on "
              + otherHost
              + ", so placement and the balancer would work against each other",
          "Copy one file to every NameNode and to the balancer's host");
    }
    compareSetting(Settings.MAX_FULLNESS, other, otherHost);
    compareSetting(Settings.RELIABILITY, other, otherHost);
    if (differs(Settings.OBSERVE_ONLY, other)) {
      findings.warning(
          Settings.OBSERVE_ONLY.name()
              + " had a different value when it started than it has on "
              + otherHost,
          "Give it one value on both hosts; the NameNode reads it when it next restarts");
    }
  }

  private void compareSetting(Setting<?> shared, JsonNode other, String otherHost) {
    if (differs(shared, other)) {
      findings.problem(
          shared.name() + " differs from that on " + otherHost, "Give it one value on every host");
    }
  }

  private boolean differs(Setting<?> shared, JsonNode other) {
    return !valueOf(shared, setting(shared.name()))
        .equals(valueOf(shared, other.path("settings").path(shared.name()).asText()));
  }

  private void checkSetting(String key) {
    if (!key.startsWith(Settings.PREFIX)) {
      list(key).stream()
          .filter(
              name ->
                  name.startsWith(ROOT_PACKAGE)
                      && InstallationCheck.class.getResource(
                              "/" + name.replace('.', '/') + ".class")
                          == null)
          .forEach(
              name ->
                  findings.problem(
                      key
                          + " names "
                          + quote(name)
                          + ", which the jar does not have; a NameNode would not start",
                      "Copy the name from hdfs-entropy-site.xml"));
      return;
    }
    Optional<Setting<?>> known = Settings.named(key);
    if (!known.isPresent()) {
      findings.warning(
          quote(key) + " is no setting, and is ignored",
          "Correct its spelling from docs/settings.md, or remove it");
    } else if (!setting(key).isEmpty()) {
      try {
        known.get().parse(key, setting(key));
      } catch (InvalidSettingException e) {
        findings.problem(UserText.causeOf(e), "Correct it, or remove it for the default");
      }
    }
  }

  /** A NameNode uses the default in place of a value that is missing or invalid. */
  private static <T> T valueOf(Setting<T> setting, String text) {
    try {
      return setting.parse(setting.name(), text);
    } catch (InvalidSettingException e) {
      return setting.defaultValue();
    }
  }

  private boolean isAtLeastRelease(int major, int minor) {
    Matcher release = MAJOR_AND_MINOR.matcher(text("hadoopVersion"));
    if (!release.lookingAt()) {
      return false;
    }
    int actualMajor = Integer.parseInt(release.group(1));
    return actualMajor > major
        || (actualMajor == major && Integer.parseInt(release.group(2)) >= minor);
  }

  private String text(String field) {
    return installation.path(field).asText();
  }

  private String setting(String key) {
    return installation.path("settings").path(key).asText();
  }

  private List<String> list(String key) {
    return Splitter.on(CharMatcher.anyOf(",\n"))
        .trimResults()
        .omitEmptyStrings()
        .splitToList(setting(key));
  }
}
