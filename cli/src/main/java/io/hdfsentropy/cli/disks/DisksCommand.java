package io.hdfsentropy.cli.disks;

import picocli.CommandLine.Command;

@Command(
    name = "disks",
    description =
        "Show what the DataNodes have measured, drain a disk, or make or check the file that"
            + " describes the disks.",
    footer = {"", "Example:", "  hdfs --workers entropy disks probe > hdfs-entropy-disks.csv"},
    subcommands = {
      DisksShowCommand.class,
      DisksDrainCommand.class,
      DisksResumeCommand.class,
      DisksProbeCommand.class,
      DisksImportCommand.class,
      DisksCheckCommand.class
    })
public final class DisksCommand {}
