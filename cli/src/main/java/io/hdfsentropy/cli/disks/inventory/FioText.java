package io.hdfsentropy.cli.disks.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.SetMultimap;
import io.hdfsentropy.support.io.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns fio's default text into as much of its JSON as {@link FioRun} reads. */
final class FioText {
  private static final String NUMBER = "(\\d+(?:\\.\\d+)?)";
  private static final Pattern JOB =
      Pattern.compile("(.+): \\(g=(\\d{1,9})\\): rw=(\\w+)(?:, bs=(?:\\(R\\) )?(\\w+))?");
  private static final Pattern RESULT =
      Pattern.compile(
          "(.+): \\(groupid=(\\d{1,9}), jobs=(\\d+)\\): err= ?(\\d{1,9})(?:.*? pid=(\\d+))?");
  private static final Pattern READ = Pattern.compile("read ?: (io|IOPS)=");
  private static final Pattern WRITE = Pattern.compile("write ?: (io|IOPS)=");
  private static final Pattern RATE = Pattern.compile("(bw|BW)=" + NUMBER + " ?([kKMGT]?)(i?)B/s");
  private static final Pattern REQUESTS = Pattern.compile("(?i)iops=" + NUMBER + "([km]?)");
  private static final Pattern DISK = Pattern.compile("([\\w-]+): ios=\\d");

  private final List<ObjectNode> reports = new ArrayList<>();
  private final Map<String, ObjectNode> optionsByJob = new HashMap<>();
  private final SetMultimap<Integer, String> patternsByGroup = HashMultimap.create();
  private ObjectNode report = Json.object();
  private ObjectNode job = Json.object();
  private String firstProcess = "";
  private boolean resultsFollowedJobs;
  private boolean reportIsOver = true;

  private FioText() {}

  /** Returns one report for each run; empty if the text is not fio's. */
  static ImmutableList<JsonNode> reportsIn(String text) {
    FioText reader = new FioText();
    TextLines.of(text).forEach(reader::accept);
    return ImmutableList.copyOf(reader.reports);
  }

  private void accept(String line) {
    Matcher definition = JOB.matcher(line);
    Matcher result = RESULT.matcher(line);
    Matcher disk = DISK.matcher(line);
    if (definition.lookingAt()) {
      define(definition);
    } else if (result.lookingAt()) {
      beginResult(result);
    } else if (READ.matcher(line).lookingAt()) {
      readFigures(line, job.putObject("read"));
    } else if (WRITE.matcher(line).lookingAt()) {
      job.putObject("write").put("io_bytes", 1);
    } else if (line.startsWith("Run status group")) {
      reportIsOver = true;
    } else if (disk.lookingAt()) {
      report.withArrayProperty("disk_util").addObject().put("name", disk.group(1));
    }
  }

  private void define(Matcher definition) {
    if (resultsFollowedJobs) {
      optionsByJob.clear();
      patternsByGroup.clear();
      firstProcess = "";
      resultsFollowedJobs = false;
      reportIsOver = true;
    }
    optionsByJob.put(
        definition.group(2) + " " + definition.group(1),
        Json.object()
            .put("rw", definition.group(3))
            .put("bs", Strings.nullToEmpty(definition.group(4)))
            .put("direct", "not shown"));
    patternsByGroup.put(Integer.parseInt(definition.group(2)), definition.group(3));
  }

  private void beginResult(Matcher result) {
    if (reportIsOver) {
      beginReport(Strings.nullToEmpty(result.group(5)));
    }
    resultsFollowedJobs = true;
    if (result.group(1).equals("All clients")) {
      report.putArray("client_stats");
    }
    int group = Integer.parseInt(result.group(2));
    job =
        report
            .withArrayProperty("jobs")
            .addObject()
            .put("jobname", result.group(1))
            .put("groupid", group)
            .put("error", Integer.parseInt(result.group(4)));
    ObjectNode options = optionsByJob.get(result.group(2) + " " + result.group(1));
    if (options != null) {
      // With group_reporting, the first job's name stands over the sum of all.
      boolean isMixed = !result.group(3).equals("1") && patternsByGroup.get(group).size() > 1;
      job.set("job options", isMixed ? options.deepCopy().put("rw", "mixed") : options);
    }
  }

  /** With --status-interval one process reports many times, and the last report counts. */
  private void beginReport(String process) {
    if (!process.isEmpty() && process.equals(firstProcess)) {
      reports.remove(reports.size() - 1);
    }
    firstProcess = process;
    report = Json.object();
    reports.add(report);
    reportIsOver = false;
  }

  private static void readFigures(String line, ObjectNode read) {
    Matcher rate = RATE.matcher(line);
    if (rate.find()) {
      // Before version 3, which writes BW, a KB has 1,024 bytes.
      boolean isBinary = rate.group(1).equals("bw") || !rate.group(4).isEmpty();
      read.put("bw_bytes", scaled(rate.group(2), rate.group(3), isBinary ? 1024 : 1000));
    }
    Matcher requests = REQUESTS.matcher(line);
    if (requests.find()) {
      read.put("iops", scaled(requests.group(1), requests.group(2), 1000));
    }
  }

  private static double scaled(String number, String prefix, int base) {
    int power = prefix.isEmpty() ? 0 : "kmgt".indexOf(Ascii.toLowerCase(prefix)) + 1;
    return Double.parseDouble(number) * Math.pow(base, power);
  }
}
