package io.hdfsentropy.cli.disks.inventory;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.core.text.ContentException;
import java.util.OptionalLong;

/** Reads the output of smartctl --json, and of nvme smart-log -o json. */
final class SmartJson {
  private static final int POWER_ON_ATTRIBUTE = 9;

  private SmartJson() {}

  static boolean recognises(JsonNode root) {
    return root.has("smartctl")
        || root.has("json_format_version")
        || root.has("power_on_time")
        || root.has("power_on_hours");
  }

  /** Ignores smartctl's exit status, which is not 0 for a disk that merely logged an error. */
  static SmartReport read(JsonNode root) throws ContentException {
    return SmartReport.builder()
        .hours(hours(root))
        .serialNumber(root.path("serial_number").asText("").trim())
        .localTime(root.at("/local_time/asctime").asText(""))
        .error(error(root))
        .build();
  }

  private static OptionalLong hours(JsonNode root) throws ContentException {
    if (root.path("power_on_time").hasNonNull("hours")) {
      return PowerOnHours.ofNumber(root.at("/power_on_time/hours").asText());
    }
    if (root.hasNonNull("power_on_hours")) {
      return PowerOnHours.ofGroupedNumber(root.path("power_on_hours").asText());
    }
    for (JsonNode attribute : root.at("/ata_smart_attributes/table")) {
      if (attribute.path("id").asInt() == POWER_ON_ATTRIBUTE) {
        // Unlike raw.value, the string has the vendor's other counters split off.
        return PowerOnHours.ofAttribute(
            attribute.path("name").asText(), attribute.at("/raw/string").asText());
      }
    }
    JsonNode nvme = root.at("/nvme_smart_health_information_log/power_on_hours");
    return nvme.isNumber() ? PowerOnHours.ofNumber(nvme.asText()) : OptionalLong.empty();
  }

  private static String error(JsonNode root) {
    for (JsonNode message : root.at("/smartctl/messages")) {
      if (message.path("severity").asText().equals("error")) {
        return message.path("string").asText();
      }
    }
    return "";
  }
}
