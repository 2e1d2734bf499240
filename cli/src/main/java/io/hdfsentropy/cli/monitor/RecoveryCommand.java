package io.hdfsentropy.cli.monitor;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.support.admin.AdminProtocol;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "recovery",
    description =
        "Hand recovery to Hadoop, or take it back, on every NameNode. A restart resumes. For"
            + " superusers.",
    footer = {"", "Example:", "  hdfs entropy recovery pause"})
public final class RecoveryCommand extends NameNodesSubcommand {
  @Parameters(paramLabel = "pause|resume", description = "What to do.")
  String action = "";

  @Override
  List<String> command() {
    List<String> command = ImmutableList.of("recovery", action);
    if (!command.equals(AdminProtocol.PAUSE) && !command.equals(AdminProtocol.RESUME)) {
      throw misuse(quote(action) + " is neither pause nor resume");
    }
    return command;
  }

  @Override
  void printAnswer(String address, JsonNode answer) {
    out()
        .println(
            "NameNode "
                + address
                + (answer.path("paused").asBoolean()
                    ? ": paused; recovery is Hadoop's until you resume or it restarts"
                    : ": resumed; recovery is heat-first"));
  }
}
