package io.hdfsentropy.cli.disks.inventory;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.text.ContentException;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of smartctl and of nvme smart-log: one run, or several in a row. */
final class SmartText {
  /** The lines that matter, with their white space collapsed. */
  private enum Line {
    BANNER("smartctl (?:version |pre-)?\\d+\\.\\d+ .*|Smart Log for NVME device:.*"),
    SERIAL_NUMBER("Serial [Nn]umber: (.+)"),
    LOCAL_TIME("Local Time is: (.+)"),
    ERROR("(Smartctl open device: .+|.*: Unable to detect device type|.*please try adding .+)"),
    /** The table of -x lacks the two columns of -a that start with Old_age or Pre-fail. */
    SATA_ATTRIBUTE("(?:9|0x09) (Power\\S+)(?: \\S+){4}(?: (?:Old_age|Pre-fail) \\S+)?+ \\S+ (.+)"),
    SATA_STATISTIC("(?:0x0)?1 0x010 4 (\\d+)\\D* Power-on Hours"),
    SAS_LOG("Accumulated power on time, hours:minutes (\\S+).*"),
    SAS_VENDOR_LOG("number of hours powered up = (.+)"),
    NVME_LOG("(?:Power On Hours|power_on_hours) ?: ?(.+)");

    private final Pattern pattern;

    Line(String regex) {
      pattern = Pattern.compile(regex);
    }
  }

  private final ImmutableList.Builder<SmartReport> reports = ImmutableList.builder();
  private final Map<Line, MatchResult> run = new EnumMap<>(Line.class);

  private SmartText() {}

  /** Returns one report for each run; empty if the text is of neither tool. */
  static ImmutableList<SmartReport> read(String text) throws ContentException {
    SmartText reader = new SmartText();
    for (String line : TextLines.of(text)) {
      reader.accept(line);
    }
    reader.endRun();
    return reader.reports.build();
  }

  private void accept(String line) throws ContentException {
    for (Line kind : Line.values()) {
      Matcher match = kind.pattern.matcher(line);
      if (match.matches()) {
        // Where grep has dropped the banners, only a repeated line shows that another disk begins.
        if (kind == Line.BANNER || (run.containsKey(kind) && !run.containsKey(Line.BANNER))) {
          endRun();
        }
        run.putIfAbsent(kind, match);
        return;
      }
    }
  }

  private void endRun() throws ContentException {
    if (!run.isEmpty()) {
      reports.add(
          SmartReport.builder()
              .hours(hours())
              .serialNumber(value(Line.SERIAL_NUMBER))
              .localTime(value(Line.LOCAL_TIME))
              .error(value(Line.ERROR))
              .build());
      run.clear();
    }
  }

  private OptionalLong hours() throws ContentException {
    MatchResult attribute = run.get(Line.SATA_ATTRIBUTE);
    if (attribute != null) {
      return PowerOnHours.ofAttribute(attribute.group(1), attribute.group(2));
    }
    if (run.containsKey(Line.NVME_LOG)) {
      return PowerOnHours.ofGroupedNumber(value(Line.NVME_LOG));
    }
    for (Line kind : ImmutableList.of(Line.SATA_STATISTIC, Line.SAS_LOG, Line.SAS_VENDOR_LOG)) {
      if (run.containsKey(kind)) {
        return PowerOnHours.ofNumber(value(kind));
      }
    }
    return OptionalLong.empty();
  }

  private String value(Line kind) {
    MatchResult match = run.get(kind);
    return match == null ? "" : match.group(1);
  }
}
