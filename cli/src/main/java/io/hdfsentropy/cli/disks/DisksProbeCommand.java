package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Splitter;
import com.google.common.collect.Range;
import io.hdfsentropy.cli.disks.probe.HostProbe;
import io.hdfsentropy.support.disks.DisksWriter;
import io.hdfsentropy.support.settings.Units;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "probe",
    description = "Measure this DataNode's disks and print its row of the disks file.",
    footer = {"", "Example:", "  hdfs entropy disks probe --time 30s /data/1 /data/2"})
final class DisksProbeCommand extends DisksFileSubcommand {
  private static final String TIMES = "from 1s to 10m";
  private static final String SIZES = "from 1m to 64g";
  private static final String DATA_DIR_KEY = "dfs.datanode.data.dir";
  private static final String HOST_NAME_KEY = "dfs.datanode.hostname";

  @Option(
      names = "--host",
      paramLabel = "NAME",
      description = "The name in the row. Default: " + HOST_NAME_KEY + ", or this machine's name.")
  @Nullable String host;

  @Option(
      names = "--time",
      paramLabel = "DURATION",
      description = "How long to measure at most, " + TIMES + ". Default: 20s.")
  String time = "20s";

  @Option(
      names = "--size",
      paramLabel = "SIZE",
      description = "The most to write on each device, " + SIZES + ". Default: 1g.")
  String size = "1g";

  @Option(
      names = "--smartctl",
      paramLabel = "PROGRAM",
      description = "What to run in place of smartctl, such as a script that calls sudo.")
  @Nullable String smartctl;

  @Parameters(
      paramLabel = "DIR",
      description = "The data directories. Default: " + DATA_DIR_KEY + ".")
  List<String> directories = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    HostProbe probe = new HostProbe(timeLimit(), byteLimit(), smartctl, this::note);
    List<String> entries = directories.isEmpty() ? configuredDirectories() : directories;
    printRows(probe.measure(hostName(), entries, today()));
    return OK;
  }

  private Duration timeLimit() {
    return Units.time(time)
        .filter(Range.closed(Duration.ofSeconds(1), Duration.ofMinutes(10)))
        .orElseThrow(() -> misuse("--time is " + quote(time) + " but must be " + TIMES));
  }

  private long byteLimit() {
    return Units.size(size)
        .filter(Range.closed(1L << 20, 64L << 30))
        .orElseThrow(() -> misuse("--size is " + quote(size) + " but must be " + SIZES));
  }

  private String hostName() throws IOException {
    if (host != null) {
      return hostFlag(host);
    }
    String configured = environment().hadoopSetting(HOST_NAME_KEY).orElse("").trim();
    String name = configured.isEmpty() ? localName() : configured;
    return DisksWriter.hostCell(name)
        .orElseThrow(
            () -> new IOException(quote(name) + " is not a host name or an address; give --host"));
  }

  private static String localName() throws IOException {
    try {
      InetAddress local = InetAddress.getLocalHost();
      // Where the name resolves to loopback, every node's canonical name may be "localhost".
      return local.isLoopbackAddress() ? local.getHostName() : local.getCanonicalHostName();
    } catch (UnknownHostException e) {
      throw new IOException("this machine's name does not resolve; give --host", e);
    }
  }

  private List<String> configuredDirectories() {
    List<String> entries =
        Splitter.onPattern("[,\n]")
            .trimResults()
            .omitEmptyStrings()
            .splitToList(environment().hadoopSetting(DATA_DIR_KEY).orElse(""));
    if (entries.isEmpty()) {
      throw misuse("name the data directories, since " + DATA_DIR_KEY + " is not set here");
    }
    return entries;
  }
}
