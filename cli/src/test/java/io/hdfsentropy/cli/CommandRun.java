package io.hdfsentropy.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ObjectArrays;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.support.disks.DisksFile;
import io.hdfsentropy.testbed.ToolRun;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** One run of hdfs entropy without a cluster, in this JVM. */
record CommandRun(int exitCode, String out, String err) {
  static CommandRun disks(Map<String, String> settings, Object... args) {
    return of(settings, ObjectArrays.concat("disks", args));
  }

  static CommandRun of(Map<String, String> settings, Object... args) {
    ToolRun run =
        ToolRun.capture(
            () ->
                EntropyCommand.run(
                    key -> Optional.ofNullable(settings.get(key)),
                    Arrays.stream(args).map(String::valueOf).toArray(String[]::new)));
    return new CommandRun(run.exitCode(), run.out(), run.err());
  }

  /** What a NameNode makes of the output, with the messages mixed in. */
  NodeRate readBack(String host, String storageType) throws IOException {
    return DisksFile.parse("output", (err + out).getBytes(UTF_8))
        .rowFor(NodeAddress.of(host, "10.0.0.1", 9866), storageType)
        .orElseThrow()
        .rateOn(LocalDate.now(ZoneOffset.UTC));
  }
}
