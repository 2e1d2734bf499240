package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.hdfsentropy.cli.common.Subcommand;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The two steps that move.sh runs round DistCp for each list. */
@Command(
    name = "move-step",
    description = "A step of the move.sh that \"router plan --list\" writes.",
    footer = {
      "",
      "Example:",
      "  hdfs entropy router move-step prepare 1.list hdfs://ns1/data .staging"
    })
final class RouterMoveCommand extends Subcommand {
  static final int MAX_LIST_BYTES = 256 << 20;

  @Parameters(
      index = "0",
      paramLabel = "prepare|finish",
      description =
          "prepare writes the paths that are safe to copy to LIST.ready; finish deletes those whose"
              + " copies match.")
  String step = "";

  @Parameters(index = "1", paramLabel = "LIST", description = "The paths, one to a line.")
  String list = "";

  @Parameters(index = "2", paramLabel = "DIRECTORY", description = "Where their copies go.")
  String target = "";

  @Parameters(
      index = "3",
      paramLabel = "STAGING",
      description = "The name of the directory in it that DistCp copies into.")
  String staging = "";

  @Override
  public Integer call() throws IOException {
    if (!step.equals("prepare") && !step.equals("finish")) {
      throw misuse("the step is " + quote(step) + " but must be prepare or finish");
    }
    List<String> lines =
        Splitter.on('\n')
            .omitEmptyStrings()
            .splitToList(new String(UserFiles.read(list, MAX_LIST_BYTES), UTF_8));
    return step.equals("prepare") ? prepare(lines) : finish(lines);
  }

  /** Fails if there is nothing for DistCp to do. */
  private int prepare(List<String> lines) throws IOException {
    List<String> ready = new ArrayList<>();
    for (String line : lines) {
      Optional<String> obstacle = relocationOf(line).prepare();
      if (obstacle.isPresent()) {
        err().println("Left for you: " + quote(MoveLists.pathOf(line)) + ": " + obstacle.get());
      } else {
        ready.add(line);
      }
    }
    Files.write(Paths.get(list + ".ready"), ready, UTF_8);
    return ready.isEmpty() ? FAILED : OK;
  }

  private int finish(List<String> lines) throws IOException {
    int status = OK;
    for (String line : lines) {
      Optional<String> difference = relocationOf(line).replaceOriginal();
      if (difference.isPresent()) {
        err().println("Kept " + quote(MoveLists.pathOf(line)) + ": " + difference.get());
        status = FAILED;
      }
    }
    if (status == OK && !lines.isEmpty()) {
      relocationOf(lines.get(0)).removeStaging();
    }
    return status;
  }

  private HdfsRelocation relocationOf(String line) throws IOException {
    Configuration conf = environment().hadoopConf("a cluster");
    return new HdfsRelocation(MoveLists.pathOf(line), target, staging, conf);
  }
}
