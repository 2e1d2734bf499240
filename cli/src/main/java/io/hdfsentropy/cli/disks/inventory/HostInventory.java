package io.hdfsentropy.cli.disks.inventory;

import static io.hdfsentropy.core.text.UserText.oneLine;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Comparator.comparingLong;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Range;
import io.hdfsentropy.core.text.ContentException;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;

/** Sums up what the tools say of one host's disks: their rates add up, and hours are averaged. */
public final class HostInventory {
  /** An earlier date comes from a clock that was never set. */
  private static final LocalDate EARLIEST_DAY = LocalDate.of(2005, 1, 1);

  private final Range<LocalDate> plausibleDays;
  private final Consumer<String> notes;
  private final HostRate rate = new HostRate();

  /** The disks by serial number; one that has none gets a key of its own. */
  private final Map<Object, SmartReport> disks = new LinkedHashMap<>();

  /** Each note is one line on an input that was accepted, but perhaps not as the user expects. */
  public HostInventory(LocalDate today, Consumer<String> notes) {
    // It may be tomorrow in the host's time zone.
    this.plausibleDays = Range.encloseAll(ImmutableList.of(EARLIEST_DAY, today.plusDays(1)));
    this.notes = notes;
  }

  /** Takes in the output of any tool. The name may tell which disk was measured. */
  public void add(String fileName, byte[] content) throws InputException {
    try {
      String text = UserText.decodeSession(content);
      read(fileName, text, note -> notes.accept(quote(fileName) + ": " + note));
    } catch (ContentException e) {
      throw new InputException(fileName, String.valueOf(e.getMessage()));
    }
  }

  public OptionalDouble bytesPerSecond() {
    return rate.bytesPerSecond();
  }

  public int rateResults() {
    return rate.readings();
  }

  /** The different devices or paths that were read. */
  public int measuredTargets() {
    return rate.disks();
  }

  public int disksWithHours() {
    return disks.size();
  }

  public OptionalDouble powerOnHours() {
    return disks.values().stream().mapToLong(HostInventory::hours).average();
  }

  /** The mean of the readings' dates, on which the mean hours hold; empty if one has no date. */
  public Optional<LocalDate> asOf() {
    long epochDays = 0;
    for (SmartReport disk : disks.values()) {
      Optional<LocalDate> day = disk.day().filter(plausibleDays);
      if (!day.isPresent()) {
        return Optional.empty();
      }
      epochDays += day.get().toEpochDay();
    }
    return disks.isEmpty()
        ? Optional.empty()
        : Optional.of(LocalDate.ofEpochDay(epochDays / disks.size()));
  }

  private void read(String fileName, String text, Consumer<String> note) throws ContentException {
    List<SmartReport> reports = new ArrayList<>(SmartText.read(text));
    List<JsonNode> fioReports = new ArrayList<>();
    for (JsonNode value : JsonValues.in(text)) {
      if (SmartJson.recognises(value)) {
        reports.add(SmartJson.read(value));
      } else if (FioRun.recognises(value)) {
        fioReports.add(value);
      }
    }
    List<RateReading> readings = new ArrayList<>();
    for (JsonNode report : FioReports.lastOfEachRun(fioReports)) {
      readings.add(FioRun.read(report));
    }
    // A saved session often has tests of writing too, which spoil none of its other results.
    Set<String> leftOut = new LinkedHashSet<>();
    if (fioReports.isEmpty()) {
      readings.addAll(fioTextReadings(text, leftOut::add));
    }
    readings.addAll(HdparmText.read(text, leftOut::add));
    readings.addAll(DdText.read(text, leftOut::add));
    if (reports.isEmpty() && readings.isEmpty()) {
      throw new ContentException(
          leftOut.isEmpty() ? whyUnknown(text.trim()) : leftOut.iterator().next());
    }
    leftOut.forEach(cause -> note.accept("a part is left out: " + cause));
    reports.forEach(report -> addDisk(report, note));
    readings.forEach(reading -> rate.add(reading, fileName, note));
  }

  private static List<RateReading> fioTextReadings(String text, Consumer<String> leftOut) {
    List<RateReading> readings = new ArrayList<>();
    for (JsonNode report : FioText.reportsIn(text)) {
      try {
        readings.add(FioRun.read(report));
      } catch (ContentException e) {
        leftOut.accept(String.valueOf(e.getMessage()));
      }
    }
    return readings;
  }

  private void addDisk(SmartReport report, Consumer<String> note) {
    if (!report.hours().isPresent()) {
      note.accept(
          "gives no power-on hours"
              + (report.error().isEmpty()
                  ? "; smartctl needs -a, and behind a RAID controller an option such as -d"
                      + " megaraid,0"
                  : ": " + oneLine(report.error())));
      return;
    }
    Object identity = report.identifiesDisk() ? report.serialNumber() : new Object();
    if (disks.containsKey(identity)) {
      note.accept("repeats the disk " + quote(report.serialNumber()) + ", which counts once");
    }
    disks.merge(
        identity,
        report,
        (one, other) -> Comparators.max(one, other, comparingLong(HostInventory::hours)));
  }

  private static long hours(SmartReport report) {
    return report.hours().getAsLong();
  }

  private static String whyUnknown(String text) {
    return text.isEmpty()
        ? "is empty"
        : "has no result of smartctl, nvme smart-log, fio, hdparm -t or dd; it starts with "
            + quote(text.split("\\R", 2)[0]);
  }
}
