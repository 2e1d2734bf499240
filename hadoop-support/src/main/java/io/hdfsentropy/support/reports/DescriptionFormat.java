package io.hdfsentropy.support.reports;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;

/** The lasting figures of a node as JSON. They are sent only when they change. */
public final class DescriptionFormat {
  public static final int MAX_DISKS = 256;
  public static final int MAX_CHARACTERS = 128 << 10;

  private DescriptionFormat() {}

  public static ObjectNode write(MeasuredNode node) {
    ObjectNode json = Json.object();
    node.linkBytesPerSecond.ifPresent(link -> json.put("link", link));
    ArrayNode disks = json.putArray("disks");
    for (MeasuredDisk disk : node.disks) {
      ObjectNode entry =
          disks
              .addObject()
              .put("id", disk.id())
              .put("directory", disk.directory())
              .put("state", Figures.word(disk.state()))
              .put("rate", disk.bytesPerSecond())
              .put("reliability", disk.reliability())
              .put("provisional", disk.provisional());
      disk.devices().forEach(entry.putArray("devices")::add);
      if (disk.health().isAvoided()) {
        writeHealth(disk.health(), entry.putObject("health"));
      }
    }
    return json;
  }

  /** An implausible value is left out, and the action given runs once for each. */
  public static MeasuredNode read(JsonNode json, Runnable onImplausible) throws IOException {
    if (!json.path("disks").isArray() || json.path("disks").size() > MAX_DISKS) {
      throw new IOException("the description is not a list of up to " + MAX_DISKS + " disks");
    }
    Map<String, MeasuredDisk> disks = new LinkedHashMap<>();
    for (JsonNode entry : json.path("disks")) {
      MeasuredDisk disk =
          readDisk(entry, onImplausible).withHealth(readHealth(entry.path("health")));
      if (disks.put(disk.id(), disk) != null) {
        throw new IOException("the description lists " + quote(disk.id()) + " twice");
      }
    }
    double link = json.path("link").asDouble();
    boolean isPlausible = MeasuredNode.PLAUSIBLE_LINKS.contains(link);
    if (json.has("link") && !isPlausible) {
      onImplausible.run();
    }
    return new MeasuredNode(
        ImmutableList.copyOf(disks.values()),
        isPlausible ? OptionalDouble.of(link) : OptionalDouble.empty());
  }

  private static MeasuredDisk readDisk(JsonNode entry, Runnable onImplausible) {
    String id = UserText.oneLine(entry.path("id").asText());
    String directory = UserText.oneLine(entry.path("directory").asText());
    Set<String> devices = new LinkedHashSet<>();
    entry.path("devices").forEach(device -> devices.add(UserText.oneLine(device.asText())));
    MeasuredDisk.State state =
        Figures.constantOf(MeasuredDisk.State.class, entry.path("state").asText())
            .orElse(MeasuredDisk.State.UNMEASURABLE);
    if (state != MeasuredDisk.State.MEASURED) {
      return MeasuredDisk.without(id, directory, devices, state);
    }
    double rate = entry.path("rate").asDouble();
    double reliability = entry.path("reliability").asDouble(Double.NaN);
    if (MeasuredDisk.PLAUSIBLE_RATES.contains(rate) && reliability >= 0 && reliability <= 1) {
      return MeasuredDisk.of(id, directory, devices, rate, reliability)
          .withProvisional(entry.path("provisional").asBoolean());
    }
    onImplausible.run();
    return MeasuredDisk.without(id, directory, devices, MeasuredDisk.State.UNMEASURABLE);
  }

  private static void writeHealth(DiskHealth health, ObjectNode json) {
    json.put("condition", Figures.word(health.condition()))
        .put("reason", health.reason())
        .put("drained", health.drained())
        .put("writesAvoidIt", health.writesAvoidIt())
        .put("nameservices", health.nameservices());
    health.openReplicas().ifPresent(count -> json.put("openReplicas", count));
  }

  private static DiskHealth readHealth(JsonNode json) {
    if (!json.isObject()) {
      return DiskHealth.WELL;
    }
    int open = json.path("openReplicas").asInt(-1);
    return DiskHealth.of(
            Figures.constantOf(DiskHealth.Condition.class, json.path("condition").asText())
                .orElse(DiskHealth.Condition.HEALTHY),
            UserText.oneLine(json.path("reason").asText()),
            json.path("drained").asBoolean())
        .withUse(
            json.path("writesAvoidIt").asBoolean(),
            open < 0 ? OptionalInt.empty() : OptionalInt.of(open),
            json.path("nameservices").asInt());
  }
}
