package io.hdfsentropy.cli.router;

import picocli.CommandLine.Command;

@Command(
    name = "router",
    description = "Plan the weights of a Router's nameservices.",
    footer = {"", "Example:", "  hdfs entropy router plan --to ns0=1,ns1=3"},
    subcommands = {RouterPlanCommand.class, RouterMoveCommand.class})
public final class RouterCommand {}
