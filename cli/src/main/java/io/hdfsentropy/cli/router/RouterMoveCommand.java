package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.cli.common.Subcommand;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The steps that move.sh runs round DistCp. */
@Command(
    name = "move-step",
    description = "A step of the move.sh that \"router plan --list\" writes.",
    footer = {
      "",
      "Example:",
      "  hdfs entropy router move-step prepare 1.list hdfs://ns1/data .hdfs-entropy-staging-1"
    })
final class RouterMoveCommand extends Subcommand {
  static final int MAX_LIST_BYTES = 256 << 20;

  @Parameters(
      index = "0",
      paramLabel = "mirror|prepare|finish|clean",
      description =
          "mirror makes DIRECTORY like the one given in place of LIST; prepare writes the paths"
              + " that are safe to copy to LIST.ready; finish deletes those whose copies match;"
              + " clean deletes STAGING.")
  String step = "";

  @Parameters(index = "1", paramLabel = "LIST", description = "The paths, one to a line.")
  String list = "";

  @Parameters(index = "2", paramLabel = "DIRECTORY", description = "Where their copies go.")
  String target = "";

  @Parameters(
      index = "3",
      arity = "0..1",
      paramLabel = "STAGING",
      description = "The name of the directory in it that DistCp copies into.")
  String staging = "";

  @Override
  public Integer call() throws IOException {
    Configuration conf = environment().hadoopConf("a cluster");
    if (step.equals("mirror")) {
      HdfsRelocation.mirror(new Path(list), new Path(target), conf);
      return OK;
    }
    if (!ImmutableSet.of("prepare", "finish", "clean").contains(step)) {
      throw misuse("the step is " + quote(step) + " but must be mirror, prepare, finish or clean");
    }
    // It is deleted with all that it holds.
    if (!staging.startsWith(HdfsRelocation.STAGING_PREFIX) || staging.contains("/")) {
      throw misuse("STAGING must be a name that begins with " + HdfsRelocation.STAGING_PREFIX);
    }
    if (step.equals("clean")) {
      HdfsRelocation.removeStaging(target, staging, conf);
      return OK;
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

    return status;
  }

  private HdfsRelocation relocationOf(String line) throws IOException {
    Configuration conf = environment().hadoopConf("a cluster");
    return new HdfsRelocation(MoveLists.pathOf(line), target, staging, conf);
  }
}
