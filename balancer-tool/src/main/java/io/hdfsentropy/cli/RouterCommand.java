package io.hdfsentropy.cli;

import picocli.CommandLine.Command;

/** The verbs for Router-based federation. */
@Command(
    name = "router",
    description = "Plan the weights of a Router's nameservices.",
    footer = {"", "Example:", "  hdfs entropy router plan --to ns0=1,ns1=3"},
    subcommands = {RouterPlanVerb.class, RouterMoveVerb.class})
final class RouterCommand {}
