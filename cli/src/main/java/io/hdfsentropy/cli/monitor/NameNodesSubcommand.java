package io.hdfsentropy.cli.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.cli.common.LiveCluster;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.MonitorClient;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.util.List;

/** A command that asks each NameNode of the nameservice, and fails if any does not answer. */
abstract class NameNodesSubcommand extends JsonSubcommand {
  abstract List<String> command();

  abstract void printAnswer(String address, JsonNode answer);

  @Override
  public final Integer call() throws IOException {
    List<String> command = command();
    ObjectNode report = Json.report();
    ArrayNode answers = report.putArray("nameNodes");
    int exitCode = OK;
    LiveCluster cluster = environment().cluster();
    for (MonitorClient nameNode : cluster.nameNodes()) {
      ObjectNode entry = answers.addObject().put("address", nameNode.address());
      try {
        JsonNode answer = nameNode.ask(command);
        answer.properties().forEach(field -> entry.set(field.getKey(), field.getValue()));
        if (!json) {
          printAnswer(nameNode.address(), answer);
        }
      } catch (IOException e) {
        entry.put("error", UserText.causeOf(e));
        err().println("NameNode " + nameNode.address() + ": " + UserText.causeOf(e));
        exitCode = FAILED;
      }
    }
    if (cluster.nameservices().size() > 1) {
      err()
          .println(
              "Only "
                  + cluster.name()
                  + " was asked, one of "
                  + cluster.nameservices().size()
                  + " nameservices. Repeat the command with -fs for each of the others.");
    }
    if (json) {
      print(report);
    }
    return exitCode;
  }
}
