package io.hdfsentropy.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.core.text.Json;
import java.io.IOException;
import picocli.CommandLine.Option;

/** A verb whose result can also be had as JSON. */
abstract class ReportingVerb extends Verb {
  @Option(names = "--json", description = "Print JSON instead of text.")
  boolean json;

  final void print(JsonNode report) throws IOException {
    out().println(Json.print(report));
  }
}
