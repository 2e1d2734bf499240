package io.hdfsentropy.cli.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Strings;
import io.hdfsentropy.core.forecast.ScanForecast;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(
    name = "status",
    description = "Show each NameNode's view of its parts, balance, recovery, heat and fall-backs.",
    footer = {"", "Example:", "  hdfs entropy status --json"})
public final class StatusCommand extends NameNodesSubcommand {
  @Override
  List<String> command() {
    return AdminProtocol.STATUS;
  }

  @Override
  void printAnswer(String address, JsonNode status) {
    out().println("NameNode " + address + ", " + status.path("haState").asText());
    // A NameNode of an older release does not tell.
    if (status.has("parts")) {
      line(
          "Parts",
          status.path("parts").properties().stream()
              .map(part -> part.getKey() + " " + part.getValue().asText())
              .collect(Collectors.joining(", ")));
    }
    for (JsonNode group : status.path("groups")) {
      line(
          group.path("storageType").asText(),
          group.path("nodeCount").asInt()
              + " nodes, H/Hmax "
              + Figures.decimal(group.path("entropyRatio").asDouble(), 5)
              + ", "
              + Figures.size(group.path("bytesToMove").asLong())
              + " from the targets"
              + (group.path("described").asBoolean()
                  ? ""
                  : "; no disks file describes them, and none is measured"));
      if (group.has("scanSecondsNow")) {
        line(
            "",
            "what balancing would do to a scan of every replica: "
                + ScanForecast.of(
                        group.path("scanSecondsNow").asDouble(),
                        group.path("scanSecondsAfter").asDouble())
                    .describe());
      }
    }
    JsonNode disks = status.path("disks");
    if (disks.path("reportingNodes").asInt() > 0) {
      line(
          "Disks",
          Figures.count(disks.path("reportingNodes").asLong(), "node")
              + " with a disk monitor; "
              + disks.path("measured").asLong()
              + " disks measured, "
              + disks.path("measuring").asLong()
              + " measuring, "
              + disks.path("unmeasured").asLong()
              + " unmeasured, "
              + disks.path("slow").asLong()
              + " slow, "
              + disks.path("failing").asLong()
              + " failing, "
              + disks.path("drained").asLong()
              + " drained");
      printAvoided(disks);
      if (disks.path("avoidedCount").asLong() > 0
          && AdminProtocol.shows(status, Part.BALANCER, PartState.OBSERVING)) {
        out()
            .println(
                "    No disk can be emptied while "
                    + Settings.OBSERVE_ONLY.name()
                    + " covers the balancer");
      }
    }
    JsonNode recovery = status.path("recovery");
    line(
        "Recovery",
        (AdminProtocol.shows(status, Part.RECOVERY, PartState.OBSERVING)
                ? Figures.word(PartState.OBSERVING)
                : recovery.path("state").asText())
            + "; "
            + recovery.path("queuedBlocks").asLong()
            + " blocks wait, "
            + recovery.path("copyingBlocks").asLong()
            + " are being copied"
            + (recovery.path("secondsLeft").isNumber()
                ? "; about " + Figures.time(recovery.path("secondsLeft").asDouble()) + " left"
                : ""));
    line("", "attempts to order a copy: " + counts(recovery.path("attempts")));
    JsonNode heat = status.path("heat");
    line(
        "Heat",
        heat.path("files").asLong()
            + " files; "
            + heat.path("opensCounted").asLong()
            + " opens counted, "
            + heat.path("opensDropped").asLong()
            + " dropped");
    line("Fall-backs", counts(status.path("fallBacks")));
  }

  private void printAvoided(JsonNode disks) {
    for (JsonNode disk : disks.path("avoided")) {
      out()
          .println(
              "    "
                  + disk.path("summary").asText()
                  + (disk.has("blocks")
                      ? "; it holds " + Figures.count(disk.path("blocks").asLong(), "block")
                      : ""));
      out().println("      " + disk.path("advice").asText());
    }
    long unnamed = disks.path("avoidedCount").asLong() - disks.path("avoided").size();
    if (unnamed > 0) {
      out()
          .println(
              "    Not named here: "
                  + Figures.count(unnamed, "disk")
                  + ", which hdfs entropy disks show lists for a superuser");
    }
  }

  private void line(String topic, String text) {
    out().println("  " + Strings.padEnd(topic.isEmpty() ? "" : topic + ":", 12, ' ') + text);
  }

  private static String counts(JsonNode byName) {
    String counts =
        byName.properties().stream()
            .filter(count -> count.getValue().asLong() > 0)
            .map(count -> count.getKey() + " " + count.getValue().asLong())
            .collect(Collectors.joining(", "));
    return counts.isEmpty() ? "none" : counts;
  }
}
