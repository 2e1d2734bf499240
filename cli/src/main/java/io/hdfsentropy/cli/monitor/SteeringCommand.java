package io.hdfsentropy.cli.monitor;

import io.hdfsentropy.support.settings.Part;
import picocli.CommandLine.Command;

@Command(
    name = "steering",
    description = "Hand the order of reads" + PartSubcommand.USE,
    footer = {"", "Example:", "  hdfs entropy steering pause"})
public final class SteeringCommand extends PartSubcommand {
  public SteeringCommand() {
    super(Part.STEERING, "reads are steered");
  }
}
