package io.hdfsentropy.cli.monitor;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.util.List;
import picocli.CommandLine.Parameters;

/** A command that pauses or resumes one part on every NameNode of a nameservice. */
abstract class PartSubcommand extends NameNodesSubcommand {
  static final String USE =
      " to Hadoop, or take it back, on every NameNode of one nameservice. It lasts until a"
          + " restart. For superusers.";

  @Parameters(paramLabel = "pause|resume", description = "What to do.")
  String action = "";

  private final Part part;
  private final String whenResumed;

  PartSubcommand(Part part, String whenResumed) {
    this.part = part;
    this.whenResumed = whenResumed;
  }

  @Override
  final List<String> command() {
    if (!action.equals(AdminProtocol.PAUSE) && !action.equals(AdminProtocol.RESUME)) {
      throw misuse(quote(action) + " is neither pause nor resume");
    }
    return ImmutableList.of(Figures.word(part), action);
  }

  @Override
  final void printAnswer(String address, JsonNode answer) {
    out()
        .println(
            "NameNode "
                + address
                + (answer.path("paused").asBoolean()
                    ? ": paused; " + part.decision + " is Hadoop's"
                    : ": resumed; " + whenResumed)
                + ". A restart goes by "
                + Settings.OBSERVE_ONLY.name()
                + ".");
  }
}
