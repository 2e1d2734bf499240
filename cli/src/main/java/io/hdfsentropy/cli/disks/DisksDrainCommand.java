package io.hdfsentropy.cli.disks;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.AnyMonitor;
import io.hdfsentropy.support.admin.PartState;
import io.hdfsentropy.support.marks.DiskMark;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;

@Command(
    name = "drain",
    description =
        "Mark a disk of this host to be emptied. It takes no new block, and hdfs balancer moves its"
            + " blocks away.",
    footer = {"", "Example:", "  hdfs entropy disks drain /data/7/dfs/dn"})
final class DisksDrainCommand extends DisksMarkSubcommand {
  /**
   * The DataNode reads the mark within a second, and two heartbeats take it to the NameNode's list.
   */
  private static final int HEARTBEATS_OF_PATIENCE = 5;

  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(5);
  private static final Duration POLL_PAUSE = Duration.ofMillis(500);

  @Override
  boolean drains() {
    return true;
  }

  /** A balancer that is started before the NameNode has heard of the mark would not see it. */
  @Override
  void conclude(List<DiskMark> marks) throws InterruptedException {
    Set<Part> observed = environment().setting(Settings.OBSERVE_ONLY);
    if (observed.contains(Part.VOLUMES) || observed.contains(Part.BALANCER)) {
      err()
          .println(
              "The disk cannot be emptied while "
                  + Settings.OBSERVE_ONLY.name()
                  + " covers volumes or the balancer.");
      return;
    }
    String doubt;
    try {
      doubt = awaitNameNode(marks);
    } catch (IOException e) {
      doubt = "no NameNode answers: " + UserText.causeOf(e);
    }
    if (doubt.isEmpty()) {
      out()
          .println(
              "The NameNode knows of the mark. Run hdfs balancer, which says when the disk can be"
                  + " pulled.");
    } else {
      err()
          .println(
              "The mark is saved, but "
                  + doubt
                  + ". Run hdfs balancer once hdfs entropy disks show lists the disk as drained.");
    }
  }

  /** Returns why the NameNode is not seen to know of the marks; empty if it is. */
  private String awaitNameNode(List<DiskMark> marks) throws IOException, InterruptedException {
    AnyMonitor monitor = environment().cluster().anyMonitor();
    Duration patience =
        HadoopSettings.heartbeat(environment().hadoopConf("a cluster"))
            .multipliedBy(HEARTBEATS_OF_PATIENCE)
            .plus(LEAST_PATIENCE);
    for (Stopwatch waited = Stopwatch.createStarted();
        waited.elapsed().compareTo(patience) < 0;
        Thread.sleep(POLL_PAUSE.toMillis())) {
      Optional<JsonNode> status = monitor.ask(AdminProtocol.STATUS);
      if (!status.isPresent()) {
        return "no NameNode runs the monitor";
      }
      if (AdminProtocol.shows(status.get(), Part.BALANCER, PartState.OBSERVING)) {
        return "the NameNode's "
            + Settings.OBSERVE_ONLY.name()
            + " covers the balancer, and Hadoop's own empties no disk, so change that first";
      }
      JsonNode listed = status.get().path("disks").path("avoided");
      if (!listed.isArray()) {
        return "only a superuser can see whether the NameNode knows of it";
      }
      if (marks.stream()
          .allMatch(mark -> Streams.stream(listed).anyMatch(disk -> shows(disk, mark)))) {
        return "";
      }
      if (status.get().path("disks").path("avoidedCount").asInt() > listed.size()) {
        return "the NameNode's list of sick and drained disks is too long to show it";
      }
    }
    return "the NameNode has not heard of it; this DataNode must be running, with the disk monitor";
  }

  private static boolean shows(JsonNode disk, DiskMark mark) {
    return disk.path("drained").asBoolean()
        && mark.appliesTo(disk.path("storageId").asText())
        && disk.path("directory").asText().equals(UserText.oneLine(mark.directory().toString()));
  }
}
