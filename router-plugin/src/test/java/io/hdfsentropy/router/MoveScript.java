package io.hdfsentropy.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.hdfsentropy.cli.EntropyCli;
import java.io.BufferedReader;
import java.io.File;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.tools.DistCp;
import org.apache.hadoop.util.Tool;

/** Runs a move.sh with launchers that hand each command to this JVM, and end with its status. */
final class MoveScript {
  private static final String LAUNCHER =
      "#!/bin/sh\nprintf '%s\\t' \"$@\"; echo; read status; exit $status\n";

  /** Stands between the script and DistCp. */
  interface AroundDistCp {
    int run(Callable<Integer> distCp) throws Exception;
  }

  private final File script;
  private final File scratch;
  private final Configuration conf = new HdfsConfiguration();

  MoveScript(File lists, File scratch) {
    this.script = new File(lists, "move.sh");
    this.scratch = scratch;
    conf.set("hadoop.tmp.dir", scratch.toString());
    conf.set("mapreduce.jobtracker.staging.root.dir", scratch.toString());
    conf.setInt("mapreduce.client.completion.pollinterval", 100);
    conf.setInt("mapreduce.client.progressmonitor.pollinterval", 100);
  }

  int run() throws Exception {
    return run(Callable::call);
  }

  /** Returns the script's exit status. */
  int run(AroundDistCp around) throws Exception {
    for (String name : List.of("hdfs", "hadoop")) {
      assertThat(
              Files.writeString(scratch.toPath().resolve(name), LAUNCHER)
                  .toFile()
                  .setExecutable(true))
          .isTrue();
    }
    ProcessBuilder builder =
        new ProcessBuilder("bash", script.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().merge("PATH", scratch.toString(), (path, first) -> first + ":" + path);
    Process bash = builder.start();
    try (BufferedReader commands = bash.inputReader(UTF_8);
        PrintWriter statuses = new PrintWriter(bash.outputWriter(UTF_8), true)) {
      for (String line = commands.readLine(); line != null; line = commands.readLine()) {
        List<String> words = Splitter.on('\t').omitEmptyStrings().splitToList(line);
        statuses.println(
            (words.get(0).equals("distcp") ? around.run(() -> execute(words)) : execute(words))
                & 0xff);
      }
      return bash.waitFor();
    } finally {
      bash.destroy();
    }
  }

  private int execute(List<String> words) throws Exception {
    Tool tool =
        switch (words.get(0)) {
          case "distcp" -> new DistCp(conf, null);
          default -> new EntropyCli();
        };
    return tool.run(words.subList(1, words.size()).toArray(String[]::new));
  }
}
