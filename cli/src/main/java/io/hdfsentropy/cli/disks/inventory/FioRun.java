package io.hdfsentropy.cli.disks.inventory;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Comparator.comparingDouble;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.text.ContentException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Finds the sequential read rate that one run of fio measured. */
final class FioRun {
  private FioRun() {}

  static boolean recognises(JsonNode root) {
    return root.has("fio version") || root.path("jobs").isArray();
  }

  static RateReading read(JsonNode root) throws ContentException {
    if (root.has("client_stats")) {
      throw new ContentException("is from fio --client, which mixes hosts; run fio on each host");
    }
    List<FioJob> reads = new ArrayList<>();
    for (JsonNode entry : root.path("jobs")) {
      FioJob job = new FioJob(entry, root.path("global options"));
      if (job.error() != 0) {
        throw new ContentException(
            "fio's job " + quote(job.name()) + " failed with error " + job.error());
      }
      if (job.readsSequentially()) {
        reads.add(job);
      }
    }
    if (reads.isEmpty()) {
      throw new ContentException(
          "has no sequential read; random I/O and writes do not count. Run fio with --rw=read"
              + " --bs=1M --direct=1");
    }
    Collection<Collection<FioJob>> groups = Multimaps.index(reads, FioJob::group).asMap().values();
    Collection<FioJob> fastest = Collections.max(groups, comparingDouble(FioRun::sum));
    return RateReading.of(
        sum(fastest),
        targets(root, fastest),
        Optional.of(FioReports.definition(root)),
        caveats(fastest, groups.size()));
  }

  /** Prefers devices, as two paths may lie on one, but fio lists them only for the whole run. */
  private static ImmutableSet<String> targets(JsonNode root, Collection<FioJob> counted) {
    ImmutableSet<String> paths =
        counted.stream().flatMap(job -> job.targets().stream()).collect(toImmutableSet());
    ImmutableSet<String> devices =
        root.path("disk_util").findValuesAsText("name").stream()
            .map(name -> "/dev/" + name)
            .collect(toImmutableSet());
    boolean isWholeRun = counted.size() == root.path("jobs").size();
    return paths.isEmpty() || (isWholeRun && !devices.isEmpty()) ? devices : paths;
  }

  private static ImmutableList<String> caveats(Collection<FioJob> fastestGroup, int groups) {
    ImmutableList.Builder<String> caveats = ImmutableList.builder();
    if (groups > 1) {
      caveats.add(
          "has " + groups + " separate groups of sequential reads; only the fastest counts");
    }
    if (fastestGroup.stream().anyMatch(FioJob::usedPageCache)) {
      caveats.add("was measured without --direct=1, so the page cache may have raised the rate");
    }
    if (fastestGroup.stream().anyMatch(FioJob::usedSmallRequests)) {
      caveats.add("was measured with small requests, which may have lowered the rate; use --bs=1M");
    }
    return caveats.build();
  }

  private static double sum(Collection<FioJob> group) {
    return group.stream().mapToDouble(FioJob::bytesPerSecond).sum();
  }
}
