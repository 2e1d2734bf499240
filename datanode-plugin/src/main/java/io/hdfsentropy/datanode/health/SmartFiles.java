package io.hdfsentropy.datanode.health;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.health.SmartReading;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what a timer has saved of {@code smartctl --json}, one file for each device. */
public final class SmartFiles {
  private static final int MAX_BYTES = 1 << 20;

  /**
   * An ATA attribute that foretells failure. Some vendors use its number for something harmless.
   */
  private enum Attribute {
    REALLOCATED(5, "Realloc|Retired", "reallocated sectors"),
    UNCORRECTABLE(187, "Uncorr", "uncorrectable errors"),
    TIMEOUTS(188, "Timeout", SmartReading.COMMAND_TIMEOUTS),
    PENDING(197, "Pending_Sect", "pending sectors"),
    OFFLINE_UNCORRECTABLE(198, "Uncorr", "offline uncorrectable sectors");

    final int id;
    final Pattern names;
    final String words;

    Attribute(int id, String names, String words) {
      this.id = id;
      this.names = Pattern.compile(names);
      this.words = words;
    }
  }

  private static final ImmutableMap<String, String> OTHER_COUNTERS =
      ImmutableMap.of(
          "media errors", "/nvme_smart_health_information_log/media_errors",
          "grown defects", "/scsi_grown_defect_list",
          "uncorrected read errors", "/scsi_error_counter_log/read/total_uncorrected_errors",
          "uncorrected write errors", "/scsi_error_counter_log/write/total_uncorrected_errors");

  /** Unlike raw.value, raw.string has the vendor's other figures split off, as in "8 (0 5)". */
  private static final Pattern COUNTS = Pattern.compile("\\d{1,18}( \\d{1,18}){0,2}\\b");

  /** An NVMe drive also fails its assessment for as long as it is too warm. */
  private static final int NVME_TEMPERATURE_WARNING = 2;

  private final Path folder;
  private final Map<String, Instant> readVersions = new HashMap<>();
  private final Instant since;

  /** Files from before that time are ignored, as they may be of a drive that has been replaced. */
  public SmartFiles(Path folder, Instant since) {
    this.folder = folder;
    this.since = since;
  }

  /**
   * Returns the device's reading if its file is new since the last call. A bad file throws once.
   */
  public Optional<SmartReading> readIfNew(String device) throws InputException {
    Path file = folder.resolve(device + ".json");
    Instant modified = Instant.ofEpochMilli(file.toFile().lastModified());
    if (modified.isBefore(since) || modified.equals(readVersions.put(device, modified))) {
      return Optional.empty();
    }
    String text = UserText.decodeSession(UserFiles.read(file.toString(), MAX_BYTES));
    JsonNode json;
    try {
      json = Json.parse(text);
    } catch (IOException e) {
      throw new InputException(file.toString(), "has JSON that is broken or cut short");
    }
    if (!json.has("smartctl")) {
      throw new InputException(file.toString(), "is not the output of smartctl --json");
    }
    // A drive that sleeps, or that hides behind a controller, tells nothing.
    return Optional.of(readingOf(json))
        .filter(reading -> reading.hasFailed() || !reading.counters().isEmpty());
  }

  private static SmartReading readingOf(JsonNode json) {
    Map<String, Long> counters = new LinkedHashMap<>();
    boolean isFlash = json.path("rotation_rate").asInt(-1) == 0;
    for (JsonNode row : json.at("/ata_smart_attributes/table")) {
      Matcher counts = COUNTS.matcher(row.at("/raw/string").asText());
      for (Attribute attribute : Attribute.values()) {
        if (row.path("id").asInt() == attribute.id
            && attribute.names.matcher(row.path("name").asText()).find()
            && counts.lookingAt()) {
          counters.put(
              isFlash && attribute == Attribute.REALLOCATED
                  ? SmartReading.RETIRED_FLASH_BLOCKS
                  : attribute.words,
              Splitter.on(' ')
                  .splitToStream(counts.group())
                  .mapToLong(Long::parseLong)
                  .max()
                  .orElse(0));
        }
      }
    }
    OTHER_COUNTERS.forEach(
        (name, pointer) -> {
          if (json.at(pointer).asLong(-1) >= 0) {
            counters.put(name, json.at(pointer).asLong());
          }
        });
    boolean hasFailed =
        !json.at("/smart_status/passed").asBoolean(true)
            && json.at("/smart_status/nvme/value").asInt() != NVME_TEMPERATURE_WARNING;
    return SmartReading.of(
        UserText.oneLine(json.path("serial_number").asText().trim()), hasFailed, counters);
  }
}
