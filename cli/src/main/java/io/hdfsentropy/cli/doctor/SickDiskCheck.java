package io.hdfsentropy.cli.doctor;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.settings.Settings;
import java.util.HashSet;
import java.util.Set;

/** Reports each sick or drained disk once, however many NameNodes know of it. */
final class SickDiskCheck {
  private final Findings findings;
  private final Set<String> reported = new HashSet<>();

  SickDiskCheck(Findings findings) {
    this.findings = findings;
  }

  /** Takes the part on disks of a NameNode's status. */
  void check(JsonNode disks) {
    for (JsonNode disk : disks.path("avoided")) {
      String summary = disk.path("summary").asText();
      warn(summary, disk.path("advice").asText());
      if (!disk.path("writesAvoidIt").asBoolean()) {
        warn(
            "New blocks still go to sick and drained disks on " + quote(disk.path("host").asText()),
            "Set dfs.datanode.fsdataset.volume.choosing.policy there, as"
                + " conf/hdfs-entropy-datanode-site.xml does, and leave volumes out of "
                + Settings.OBSERVE_ONLY.name());
      }
    }
    long unnamed = disks.path("avoidedCount").asLong() - disks.path("avoided").size();
    if (unnamed > 0) {
      warn(
          "Sick or drained, and not named here: " + Figures.count(unnamed, "disk"),
          "Run hdfs entropy disks show as a superuser");
    }
  }

  private void warn(String finding, String fix) {
    if (reported.add(finding)) {
      findings.warning(finding, fix);
    }
  }
}
