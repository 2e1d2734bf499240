package io.hdfsentropy.cli.disks;

import picocli.CommandLine.Command;

@Command(
    name = "disks",
    description = "Make or check the file that describes the disks.",
    footer = {"", "Example:", "  hdfs --workers entropy disks probe > hdfs-entropy-disks.csv"},
    subcommands = {DisksProbeCommand.class, DisksImportCommand.class, DisksCheckCommand.class})
public final class DisksCommand {}
