package io.hdfsentropy.cli.doctor;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.settings.Part;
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

  void check(JsonNode status) {
    JsonNode disks = status.path("disks");
    String firstStep =
        AdminProtocol.shows(status, Part.BALANCER, PartState.OBSERVING)
            ? "First take volumes and balancer out of "
                + Settings.OBSERVE_ONLY.name()
                + ", as docs/install.md shows, since Hadoop's balancer empties no disk. "
            : "";
    for (JsonNode disk : disks.path("avoided")) {
      String summary = disk.path("summary").asText();
      warn(summary, firstStep + disk.path("advice").asText());
      if (!disk.path("writesAvoidIt").asBoolean()) {
        warn(
            "New blocks still go to sick and drained disks on " + quote(disk.path("host").asText()),
            "Leave volumes out of "
                + Settings.OBSERVE_ONLY.name()
                + " there, keep the dfs.datanode.fsdataset.volume.choosing.policy of"
                + " hdfs-entropy-datanode-site.xml, and restart the DataNode");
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
