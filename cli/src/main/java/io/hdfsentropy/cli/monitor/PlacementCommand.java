package io.hdfsentropy.cli.monitor;

import io.hdfsentropy.support.settings.Part;
import picocli.CommandLine.Command;

@Command(
    name = "placement",
    description = "Hand the placement of new blocks" + PartSubcommand.USE,
    footer = {"", "Example:", "  hdfs entropy placement pause"})
public final class PlacementCommand extends PartSubcommand {
  public PlacementCommand() {
    super(Part.PLACEMENT, "placement goes by the nodes' rates");
  }
}
