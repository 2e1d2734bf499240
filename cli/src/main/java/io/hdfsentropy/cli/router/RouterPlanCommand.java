package io.hdfsentropy.cli.router;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.settings.InvalidSettingException;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    description =
        "Show each nameservice's share of new files, and how many a change of weights reassigns."
            + " Nothing is changed.",
    sortOptions = false,
    footer = {
      "",
      "Example:",
      "  hdfs entropy router plan --from ns0=1,ns1=1 --to ns2=2",
      "  hdfs entropy router plan --mount /data --to ns0=0 --list moves"
    })
final class RouterPlanCommand extends JsonSubcommand {
  private static final int MAX_NAMESERVICES = 1_000;

  @Option(
      names = "--mount",
      paramLabel = "PATH",
      description = "Take the nameservices from this mount point of the Router.")
  @Nullable String mountPoint;

  @Option(
      names = "--from",
      paramLabel = "NAME=WEIGHT",
      split = ",",
      description =
          "Today's nameservices and weights. Default: those of the mount point or of"
              + " dfs.nameservices, with the weights in the settings.")
  Map<String, String> from = new LinkedHashMap<>();

  @Option(
      names = "--to",
      paramLabel = "NAME=WEIGHT",
      split = ",",
      description = "The weights to change, or nameservices to add.")
  Map<String, String> to = new LinkedHashMap<>();

  @Option(
      names = "--list",
      paramLabel = "DIR",
      description =
          "With --mount: write what is not at its owner after the change into this new directory,"
              + " as lists for DistCp.")
  @Nullable String list;

  @Override
  public Integer call() throws IOException {
    if (list != null && mountPoint == null) {
      throw misuse("--list needs --mount");
    }
    Optional<RouterMount> mount =
        mountPoint == null ? Optional.empty() : Optional.of(mountAt(mountPoint));
    Map<String, Double> before = from.isEmpty() ? fromSettings(mount) : parse("--from", from);
    Map<String, Double> after = new TreeMap<>(before);
    after.putAll(parse("--to", to));
    if (after.size() > MAX_NAMESERVICES
        || after.values().stream().allMatch(weight -> weight == 0)) {
      throw misuse(
          "there must be a weight above 0, and at most " + MAX_NAMESERVICES + " nameservices");
    }
    WeightChange change = new WeightChange(before, after);
    ObjectNode report = change.toJson();
    Optional<String> listed = Optional.empty();
    if (list != null && mount.isPresent()) {
      MoveLists lists = writeLists(list, mount.get(), change);
      report.put("listedPaths", lists.listedCount()).put("leftPaths", lists.leftCount());
      listed = Optional.of(lists.summary());
    }
    if (json) {
      print(report);
    } else {
      change.printTo(out());
      listed.ifPresent(out()::println);
    }
    return OK;
  }

  private MoveLists writeLists(String directory, RouterMount mount, WeightChange change)
      throws IOException {
    if (!mount.nameservices().equals(change.nameservices())) {
      throw misuse(
          "--list needs the nameservices that the mount point has: "
              + UserText.oneLine(mount.nameservices().toString()));
    }
    try (MoveLists lists = new MoveLists(directory, err())) {
      mount.findMisplaced(change.newOwners(), lists);
      lists.finish();
      return lists;
    }
  }

  private Map<String, Double> fromSettings(Optional<RouterMount> mount) {
    Iterable<String> names =
        mount.isPresent()
            ? mount.get().nameservices()
            : Splitter.on(',')
                .trimResults()
                .omitEmptyStrings()
                .split(environment().hadoopSetting("dfs.nameservices").orElse(""));
    if (Iterables.isEmpty(names)) {
      throw misuse("name the nameservices with --from or --mount");
    }
    return Maps.toMap(names, name -> environment().setting(Settings.routerWeight(name)));
  }

  private Map<String, Double> parse(String flag, Map<String, String> weights) {
    try {
      Map<String, Double> parsed = new TreeMap<>();
      weights.forEach(
          (name, text) ->
              parsed.put(
                  name,
                  Settings.routerWeight(name).parse(flag + " " + UserText.oneLine(name), text)));
      return parsed;
    } catch (InvalidSettingException e) {
      throw misuse(UserText.causeOf(e));
    }
  }

  private RouterMount mountAt(String path) throws IOException {
    try {
      Configuration conf = environment().hadoopConf("a Router");
      return RouterMount.named(path, conf);
    } catch (NoClassDefFoundError e) {
      throw new IOException("this needs hadoop-hdfs-rbf on the class path", e);
    }
  }
}
