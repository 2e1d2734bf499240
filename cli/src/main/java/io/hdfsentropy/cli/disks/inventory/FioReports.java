package io.hdfsentropy.cli.disks.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells separate runs in one file from the many reports on one run of --status-interval. */
final class FioReports {
  private static final ImmutableList<String> DIRECTIONS = ImmutableList.of("read", "write", "trim");

  private FioReports() {}

  static List<JsonNode> lastOfEachRun(List<JsonNode> reports) {
    List<JsonNode> runs = new ArrayList<>();
    Map<ImmutableList<JsonNode>, Integer> latestByDefinition = new HashMap<>();
    for (JsonNode report : reports) {
      ImmutableList<JsonNode> definition = definition(report);
      Integer latest = latestByDefinition.get(definition);
      if (latest != null && continues(runs.get(latest), report)) {
        runs.set(latest, report);
      } else {
        latestByDefinition.put(definition, runs.size());
        runs.add(report);
      }
    }
    return runs;
  }

  /** Returns the options and job names, which all reports and runs of one command share. */
  static ImmutableList<JsonNode> definition(JsonNode report) {
    ImmutableList.Builder<JsonNode> parts = ImmutableList.builder();
    parts.add(report.path("global options"));
    for (JsonNode job : report.path("jobs")) {
      parts.add(job.path("jobname"), job.path("job options"));
    }
    return parts.build();
  }

  private static boolean continues(JsonNode earlier, JsonNode later) {
    return total(later, "io_bytes") > total(earlier, "io_bytes")
        && total(later, "runtime") > total(earlier, "runtime")
        && !startedApart(earlier, later);
  }

  /** A second run on a faster disk also has more bytes, and may last a millisecond longer. */
  private static boolean startedApart(JsonNode earlier, JsonNode later) {
    long earlierStart = earlier.at("/jobs/0/job_start").asLong();
    long laterStart = later.at("/jobs/0/job_start").asLong();
    if (earlierStart > 0 && laterStart > 0) {
      return earlierStart != laterStart;
    }
    long millisBetween =
        later.path("timestamp_ms").asLong() - earlier.path("timestamp_ms").asLong();
    return millisBetween >= total(later, "runtime");
  }

  private static long total(JsonNode report, String field) {
    long sum = 0;
    for (JsonNode job : report.path("jobs")) {
      for (String direction : DIRECTIONS) {
        sum += job.path(direction).path(field).asLong();
      }
    }
    return sum;
  }
}
