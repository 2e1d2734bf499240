package io.hdfsentropy.balancer.namenode;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.runtime.StopSignal;
import io.hdfsentropy.support.settings.Setting;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes sure that the balancer has the rates by which a NameNode places blocks. With any others, it
 * would undo that NameNode's work.
 */
public final class RatesCheck {
  private static final Logger LOG = LoggerFactory.getLogger(RatesCheck.class);

  /** A NameNode looks at its disks file every second. */
  private static final Duration RELOAD_TIME = Duration.ofSeconds(3);

  private static final String OWN_PACKAGE = "io.hdfsentropy.";

  /** The balancer must not run. An operator can mend that while the service goes on. */
  public static final class OtherRatesException extends IOException {
    private static final long serialVersionUID = 1L;

    OtherRatesException(Nameservice nameservice, String cause) {
      super("Not balancing " + nameservice.uri + ", as that could undo its placement: " + cause);
    }
  }

  private RatesCheck() {}

  /** Gives the NameNode time to read a file that has just changed, and then fails. */
  public static void require(Nameservice nameservice, BalancerOptions options, StopSignal stop)
      throws IOException, InterruptedException {
    Optional<String> difference = difference(nameservice, options);
    Stopwatch waited = Stopwatch.createStarted();
    while (difference.isPresent()
        && waited.elapsed().compareTo(RELOAD_TIME) < 0
        && stop.sleep(RELOAD_TIME.dividedBy(10))) {
      difference = difference(nameservice, options);
    }
    if (difference.isPresent()) {
      throw new OtherRatesException(nameservice, difference.get());
    }
  }

  private static Optional<String> difference(Nameservice nameservice, BalancerOptions options)
      throws IOException {
    boolean isMeasured = !nameservice.measured.nodes().isEmpty();
    if (nameservice.measured.isForbidden()) {
      return Optional.of(
          "it does not tell this user its rates. Run the balancer as a superuser whom"
              + " security.refresh.generic.protocol.acl admits");
    }
    RateTable own = options.rates.disksFile;
    Optional<JsonNode> installation = nameservice.monitor.ask(AdminProtocol.INSTALLATION);
    if (!installation.isPresent()) {
      return own.rowCount() == 0 && !isMeasured && isPlacementWeighted(options.conf)
          ? Optional.of(
              "this host has no disks file, and no monitor tells the NameNode's rates. Copy its"
                  + " disks file here, or give -objective utilization if it has none")
          : Optional.empty();
    }
    JsonNode theirs = installation.get();
    int rows = theirs.path("disksRows").asInt();
    if (rows == 0 && (!isMeasured || own.rowCount() == 0)) {
      return Optional.empty();
    }
    if (!theirs.path("disksSha256").asText().equals(own.fingerprint())) {
      String problem = theirs.path("disksProblem").asText();
      return Optional.of(
          (own.fingerprint().isEmpty()
                  ? "this host lacks the NameNode's disks file"
                  : "this host's disks file is not the one that the NameNode uses")
              + (problem.isEmpty() ? "" : " (there: " + UserText.oneLine(problem) + ")")
              + ". Copy one file to every NameNode and to this host");
    }
    Configuration settings = new Configuration(false);
    for (Setting<?> setting : ImmutableList.of(Settings.RELIABILITY, Settings.MAX_FULLNESS)) {
      settings.set(setting.name(), theirs.path("settings").path(setting.name()).asText());
      if (!setting.getOrDefault(settings, LOG).equals(setting.get(options.conf))) {
        return Optional.of(
            setting.name() + " has another value there. Give it one value on both hosts");
      }
    }
    return Optional.empty();
  }

  private static boolean isPlacementWeighted(Configuration conf) {
    return Stream.of(
            DFSConfigKeys.DFS_BLOCK_REPLICATOR_CLASSNAME_KEY,
            DFSConfigKeys.DFS_BLOCK_PLACEMENT_EC_CLASSNAME_KEY)
        .anyMatch(key -> conf.getTrimmed(key, "").startsWith(OWN_PACKAGE));
  }
}
