package io.hdfsentropy.it.install;

import static io.hdfsentropy.testbed.TestCluster.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;

/** A terminal that commands are pasted into. It keeps its working directory between them. */
final class Shell {
  private static final String REMEMBER_DIRECTORY = "trap 'pwd > \"$0\"' EXIT\n";

  private final Map<String, String> variables;
  private Path directory;

  /** Of this JVM's environment it has only the PATH, so that no Hadoop of this machine is found. */
  Shell(Path directory, Map<String, String> variables) {
    this.directory = directory;
    this.variables = variables;
  }

  Path directory() {
    return directory;
  }

  /** Returns all that the commands printed. Fails at the first that does. */
  String run(String commands) throws IOException {
    Path output = Files.createTempFile("output", ".txt");
    Path lastDirectory = Files.createTempFile("directory", ".txt");
    ProcessBuilder bash =
        new ProcessBuilder("bash", "-euc", REMEMBER_DIRECTORY + commands, lastDirectory.toString())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    bash.environment().keySet().retainAll(Set.of("PATH"));
    bash.environment().put("JAVA_HOME", System.getProperty("java.home"));
    bash.environment().putAll(variables);
    Process process = bash.start();
    try {
      process.getOutputStream().close();
      await(commands)
          .atMost(PATIENCE)
          .pollInterval(Duration.ofMillis(10))
          .until(() -> !process.isAlive());
      String printed = Files.readString(output);
      assertThat(process.exitValue()).as("exit code of%n%s%n%s", commands, printed).isZero();
      directory = Path.of(Files.readString(lastDirectory).strip());
      return printed;
    } finally {
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
      // Into the test's output, for whoever has to find out what went wrong.
      System.err.printf(
          "%tT $ %s%n%s",
          OffsetTime.now(ZoneOffset.UTC), commands.strip(), Files.readString(output));
      Files.delete(output);
      Files.delete(lastDirectory);
    }
  }
}
