package io.hdfsentropy.cli.disks.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.support.io.InputException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmartctlOutputTest {
  private static final String BANNER =
      "smartctl 7.4 2023-08-01 r5530 [x86_64-linux] (local build)\n";

  private final List<String> notes = new ArrayList<>();
  private final HostInventory host = new HostInventory(LocalDate.of(2026, 3, 24), notes::add);

  static Stream<String> spellingsOf12345Hours() {
    return Stream.of(
        attribute("Power_On_Hours", "12345"),
        attribute("Power_On_Hours", "12345 (151 234 0)"),
        attribute("Power_On_Hours_and_Msec", "12345h+35m+00.858s"),
        attribute("Power_On_Hours", "0x000000003039"),
        attribute("Power_On_Minutes", "12345h+10m"),
        attribute("Power_On_Minutes", "740700"),
        attribute("Power_On_Half_Minutes", "1481400"),
        attribute("Power_On_Seconds", "44442000"),
        "  9 Power_On_Hours          -O--CK   086   086   000    -    12345 (1 2 0)",
        "0x01  0x010  4           12345  ---  Power-on Hours",
        "  number of hours powered up = 12345.87",
        "Accumulated power on time, hours:minutes 12345:52 [740752 minutes]",
        "Power On Hours:      12,345",
        "Power On Hours:      12.345",
        "\033[01;31m\033[KPower On Hours\033[m\033[K: 12,345",
        "Power On Hours:      12\u202f345",
        "Power On Hours:      12\u2019345",
        "{\"smartctl\": {\"exit_status\": 4}, \"power_on_time\": {\"hours\": 12345}}",
        """
        $ smartctl -a --json /dev/sda
          {"smartctl": {}, "ata_smart_attributes": {"table": [{"id": 9, "name": "Power_On_Hours",
           "raw": {"value": 167031278153785, "string": "12345 (151 234 0)"}}]}}
        """);
  }

  @ParameterizedTest
  @MethodSource("spellingsOf12345Hours")
  void readsEveryNotation(String output) throws Exception {
    add(output);

    assertThat(host.powerOnHours()).hasValue(12345);
    assertThat(host.bytesPerSecond()).isEmpty();
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsWhatWindowsSaves(String charset) throws Exception {
    String saved = "\uFEFF" + text("A1", 700, "Mar 14").replace("\n", "\r\n");

    host.add("sda", saved.getBytes(Charset.forName(charset)));

    assertThat(host.powerOnHours()).hasValue(700);
    assertThat(host.asOf()).contains(LocalDate.of(2026, 3, 14));
  }

  static Stream<String> threeDisksInOneFile() {
    return Stream.of(
        text("A1", 100, "Mar 14") + text("A2", 200, "Mar 14") + text("A3", 600, "Mar 14"),
        json("A1", 100) + json("A2", 200) + "\n" + json("A3", 600),
        "[" + json("A1", 100) + "," + json("A2", 200) + "," + json("A3", 600) + "]",
        json("REDACTED", 100) + json("REDACTED", 200) + json("REDACTED", 600),
        "Power On Hours: 100\nPower On Hours: 200\nPower On Hours: 600\n");
  }

  @ParameterizedTest
  @MethodSource("threeDisksInOneFile")
  void averagesTheDisks(String output) throws Exception {
    add(output);

    assertThat(host.powerOnHours()).hasValue(300);
  }

  @Test
  void countsADiskOnceWithItsLatestReading() throws Exception {
    add(text("A1", 148, "Mar  3"));
    add(json("A1", 100));
    add(text("A2", 252, "Mar  9"));

    assertThat(host.powerOnHours()).hasValue(200);
    assertThat(host.asOf()).contains(LocalDate.of(2026, 3, 6));
    assertThat(notes).singleElement().asString().contains("\"A1\", which counts once");
  }

  @Test
  void distrustsADateInTheFuture() throws Exception {
    add(text("A1", 100, "Dec 24"));

    assertThat(host.asOf()).isEmpty();
  }

  @Test
  void notesOutputWithoutHours() throws Exception {
    add(BANNER + "Product: PERC H730\n");
    add(BANNER + "Smartctl open device: /dev/sda failed: Permission denied\n");

    assertThat(host.powerOnHours()).isEmpty();
    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("\"sda\": gives no power-on hours", "megaraid"),
            note -> assertThat(note).contains("Permission denied"));
  }

  static Stream<String> implausibleAges() {
    return Stream.of(
        attribute("Power_On_Hours", "167031278144165"),
        attribute("Power_On_Hours_and_Msec", "914862h+12m+03.100s"),
        "Power On Hours: 12.5",
        "Power On Hours: 99999999999999999999999",
        json("A1", -1),
        json("A1", 200_001));
  }

  @ParameterizedTest
  @MethodSource("implausibleAges")
  void refusesAnImplausibleAge(String output) {
    assertThatThrownBy(() -> add(output))
        .hasMessageStartingWith("\"sda\": has the implausible age");
  }

  @Test
  void refusesJsonThatIsCutShort() {
    assertThatThrownBy(() -> add(json("A1", 1) + "\n{\"smartctl\": {"))
        .hasMessageContaining("cut short");
  }

  private void add(String output) throws InputException {
    host.add("sda", output.getBytes(UTF_8));
  }

  private static String attribute(String name, String raw) {
    return "  9 "
        + name
        + "  0x0032   086   086   000    Old_age   Always       -       "
        + raw
        + "\n";
  }

  private static String text(String serial, int hours, String day) {
    return BANNER
        + "Serial Number:    %s\nLocal Time is:    Sat %s 09:30:00 2026 CET\n"
            .formatted(serial, day)
        + attribute("Power_On_Hours", Integer.toString(hours));
  }

  private static String json(String serial, int hours) {
    return "{\"serial_number\": \"%s\", \"power_on_time\": {\"hours\": %s}}"
        .formatted(serial, hours);
  }
}
