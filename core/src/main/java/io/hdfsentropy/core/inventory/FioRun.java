package io.hdfsentropy.core.inventory;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Comparator.comparingDouble;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Range;
import io.hdfsentropy.core.text.ContentException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/** The sequential read rate that one run of fio measured. */
final class FioRun {
  private static final Range<Double> PLAUSIBLE_BYTES_PER_SECOND = Range.closed(1e4, 1e12);

  private final Collection<FioJob> fastestGroup;
  private final int groups;
  private final ImmutableList<JsonNode> definition;

  private FioRun(Collection<Collection<FioJob>> groups, ImmutableList<JsonNode> definition) {
    this.fastestGroup = Collections.max(groups, comparingDouble(FioRun::sum));
    this.groups = groups.size();
    this.definition = definition;
  }

  static boolean recognises(JsonNode root) {
    return root.has("fio version") || root.path("jobs").isArray();
  }

  static FioRun read(JsonNode root) throws ContentException {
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
    FioRun run =
        new FioRun(
            Multimaps.index(reads, FioJob::group).asMap().values(), FioReports.definition(root));
    if (!PLAUSIBLE_BYTES_PER_SECOND.contains(run.bytesPerSecond())) {
      throw new ContentException(
          "has the implausible rate of " + run.bytesPerSecond() + " bytes a second");
    }
    return run;
  }

  double bytesPerSecond() {
    return sum(fastestGroup);
  }

  ImmutableSet<String> targets() {
    return fastestGroup.stream().flatMap(job -> job.targets().stream()).collect(toImmutableSet());
  }

  ImmutableList<JsonNode> definition() {
    return definition;
  }

  /** What the operator should know before trusting the rate. */
  ImmutableList<String> caveats() {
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
