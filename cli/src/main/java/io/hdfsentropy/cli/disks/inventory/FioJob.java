package io.hdfsentropy.cli.disks.inventory;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import java.util.Optional;
import java.util.regex.Pattern;

/** One job in fio's JSON. */
final class FioJob {
  private static final int KIB = 1024;

  /** Matches a value of bs below 100k. If it has a comma, the size for reads comes first. */
  private static final Pattern SMALL_SIZE = Pattern.compile("(?i)(\\d{1,5}|\\d{1,2}ki?)b?(,.*)?");

  private static final Pattern NO_RANDOM_READS = Pattern.compile("0*%?(,.*)?");

  /** A colon within a path is escaped. */
  private static final Splitter PATHS = Splitter.onPattern("(?<!\\\\):");

  private final JsonNode job;
  private final JsonNode globalOptions;

  FioJob(JsonNode job, JsonNode globalOptions) {
    this.job = job;
    this.globalOptions = globalOptions;
  }

  String name() {
    return job.path("jobname").asText();
  }

  /** The jobs of one group ran at the same time. */
  int group() {
    return job.path("groupid").asInt();
  }

  int error() {
    return job.path("error").asInt();
  }

  /** Before version 3, fio gives only bw, in KiB a second. */
  double bytesPerSecond() {
    JsonNode read = job.path("read");
    return read.has("bw_bytes")
        ? read.path("bw_bytes").asDouble()
        : read.path("bw").asDouble() * KIB;
  }

  boolean readsSequentially() {
    if (bytesPerSecond() <= 0 || job.at("/write/io_bytes").asDouble() > 0) {
      return false;
    }
    if (listsOptions()) {
      return option("rw", "readwrite").orElse("read").equals("read")
          && NO_RANDOM_READS.matcher(option("percentage_random").orElse("0")).matches();
    }
    // Old versions leave only the name and the size of the requests to go by.
    String name = Ascii.toLowerCase(name());
    return !name.contains("rand")
        && (name.contains("seq") || (requestsPerSecond() > 0 && !usedSmallRequests()));
  }

  /** Prefers the measured size, which also covers bsrange, bssplit and fio's default of 4k. */
  boolean usedSmallRequests() {
    return requestsPerSecond() > 0
        ? bytesPerSecond() / requestsPerSecond() < RateReading.LARGE_REQUEST_BYTES
        : SMALL_SIZE.matcher(option("bs", "blocksize").orElse("")).matches();
  }

  boolean usedPageCache() {
    return listsOptions()
        && option("direct").orElse("0").equals("0")
        && !option("buffered").orElse("1").equals("0");
  }

  /** What the job read, as far as it is given by absolute paths. */
  ImmutableList<String> targets() {
    ImmutableList<String> files = absolutePaths("filename");
    return files.isEmpty() ? absolutePaths("directory") : files;
  }

  private ImmutableList<String> absolutePaths(String name) {
    return PATHS.splitToList(option(name).orElse("")).stream()
        .filter(path -> path.startsWith("/"))
        .collect(toImmutableList());
  }

  private double requestsPerSecond() {
    return job.at("/read/iops").asDouble();
  }

  private boolean listsOptions() {
    return job.has("job options") || globalOptions.isObject();
  }

  private Optional<String> option(String... aliases) {
    for (JsonNode options : ImmutableList.of(job.path("job options"), globalOptions)) {
      for (String alias : aliases) {
        if (options.has(alias)) {
          return Optional.of(options.path(alias).asText());
        }
      }
    }
    return Optional.empty();
  }
}
