package io.hdfsentropy.cli.monitor;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.cli.common.TextTable;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.admin.AdminProtocol;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "hot",
    description =
        "List the files that are opened most, which recovery takes first. For superusers.",
    footer = {"", "Example:", "  hdfs entropy hot --top 50"})
public final class HotCommand extends NameNodesSubcommand {
  @Option(
      names = {"-n", "--top"},
      paramLabel = "N",
      description = "How many files, up to " + AdminProtocol.MAX_HOT_FILES + ". Default: 20.")
  int top = 20;

  @Override
  List<String> command() {
    if (top < 1 || top > AdminProtocol.MAX_HOT_FILES) {
      throw misuse("--top must be from 1 to " + AdminProtocol.MAX_HOT_FILES);
    }
    return ImmutableList.of(AdminProtocol.HOT, String.valueOf(top));
  }

  @Override
  void printAnswer(String address, JsonNode answer) {
    JsonNode files = answer.path("files");
    out()
        .println(
            "NameNode "
                + address
                + ", "
                + answer.path("haState").asText()
                + (files.isEmpty() ? ": no file has heat" : ""));
    if (!files.isEmpty()) {
      TextTable table = new TextTable("rl", "heat", "path");
      files.forEach(
          file ->
              table.add(
                  Figures.decimal(file.path("heat").asDouble(), 6), file.path("path").asText()));
      table.printTo(out());
    }
  }
}
