package io.hdfsentropy.cli.disks;

import io.hdfsentropy.support.marks.DiskMark;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "resume",
    description =
        "Use a disk of this host again: take back disks drain, and forgive the faults that it has"
            + " shown so far.",
    footer = {"", "Example:", "  hdfs entropy disks resume /data/7/dfs/dn"})
final class DisksResumeCommand extends DisksMarkSubcommand {
  @Override
  boolean drains() {
    return false;
  }

  @Override
  void conclude(List<DiskMark> marks) {
    out()
        .println(
            "It takes new blocks again within seconds, unless it is slow or shows new faults.");
  }
}
