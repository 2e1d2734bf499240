package io.hdfsentropy.cli.common;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import picocli.CommandLine.Option;

/** A command whose result can also be had as JSON. */
public abstract class JsonSubcommand extends Subcommand {
  @Option(names = "--json", description = "Print JSON instead of text.")
  protected boolean json;

  protected final void print(JsonNode report) throws IOException {
    out().println(Json.print(report));
  }
}
