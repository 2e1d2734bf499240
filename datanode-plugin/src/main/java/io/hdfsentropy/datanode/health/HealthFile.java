package io.hdfsentropy.datanode.health;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.health.FailureSigns;
import io.hdfsentropy.core.health.SmartReading;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a disk's last SMART counters and its sign of failure on the disk, so that they follow it.
 */
final class HealthFile {
  static final String NAME = "hdfs-entropy-health.json";

  private static final Logger LOG = LoggerFactory.getLogger(HealthFile.class);
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 20;

  private final Path file;
  private final String storageId;
  private JsonNode saved;

  HealthFile(Path directory, String storageId) {
    this.file = directory.resolve(NAME);
    this.storageId = storageId;
    this.saved = toJson(blank());
  }

  /** Returns a blank state unless the file can be used. */
  FailureSigns load() {
    try {
      if (Files.isRegularFile(file)) {
        FailureSigns signs =
            read(Json.parse(UserText.decode(UserFiles.read(file.toString(), MAX_BYTES))));
        saved = toJson(signs);
        return signs;
      }
    } catch (IOException | DateTimeParseException e) {
      LOG.warn(
          "Ignoring {}, which cannot be used: {}",
          quote(file.toString()),
          UserText.oneLine(UserText.causeOf(e)));
    }
    return blank();
  }

  /** Writes only if something has changed, and only tries once, since the disk may be failing. */
  void save(FailureSigns signs) throws IOException {
    JsonNode json = toJson(signs);
    if (!json.equals(saved)) {
      saved = json;
      UserFiles.write(file.toString(), Json.print(json) + "\n");
    }
  }

  private JsonNode toJson(FailureSigns signs) {
    ObjectNode json = Json.object().put("version", VERSION).put("storageId", storageId);
    signs
        .sign()
        .ifPresent(sign -> json.put("failing", sign.reason()).put("time", sign.time().toString()));
    ObjectNode drives = json.putObject("drives");
    signs
        .drives()
        .forEach(
            (device, reading) -> {
              ObjectNode counters =
                  drives
                      .putObject(device)
                      .put("serialNumber", reading.serialNumber())
                      .putObject("counters");
              reading.counters().forEach(counters::put);
            });
    return json;
  }

  private FailureSigns read(JsonNode json) throws IOException {
    if (json.path("version").asInt() != VERSION
        || !json.path("storageId").asText().equals(storageId)) {
      throw new IOException("it is not of version " + VERSION + ", or is of another storage");
    }
    Map<String, SmartReading> drives = new HashMap<>();
    for (Map.Entry<String, JsonNode> drive : json.path("drives").properties()) {
      Map<String, Long> counters = new LinkedHashMap<>();
      for (Map.Entry<String, JsonNode> counter : drive.getValue().path("counters").properties()) {
        if (!counter.getValue().isIntegralNumber()) {
          throw new IOException("a counter is no number");
        }
        counters.put(counter.getKey(), counter.getValue().asLong());
      }
      drives.put(
          drive.getKey(),
          SmartReading.of(
              drive.getValue().path("serialNumber").asText(), /* hasFailed= */ false, counters));
    }
    return new FailureSigns(
        drives,
        json.has("failing")
            ? Optional.of(
                FailureSigns.Sign.of(
                    UserText.oneLine(json.path("failing").asText()),
                    Instant.parse(json.path("time").asText())))
            : Optional.empty());
  }

  private static FailureSigns blank() {
    return new FailureSigns(ImmutableMap.of(), Optional.empty());
  }
}
