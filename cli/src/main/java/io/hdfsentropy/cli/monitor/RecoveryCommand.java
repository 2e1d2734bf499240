package io.hdfsentropy.cli.monitor;

import io.hdfsentropy.support.settings.Part;
import picocli.CommandLine.Command;

@Command(
    name = "recovery",
    description = "Hand recovery" + PartSubcommand.USE,
    footer = {"", "Example:", "  hdfs entropy recovery pause"})
public final class RecoveryCommand extends PartSubcommand {
  public RecoveryCommand() {
    super(Part.RECOVERY, "recovery is heat-first");
  }
}
