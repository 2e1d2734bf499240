package io.hdfsentropy.cli.disks.inventory;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.text.ContentException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the output of GNU's, BusyBox's and BSD's dd, and the command if it was saved too. */
final class DdText {
  private static final Pattern COMMAND = Pattern.compile("\\bdd (?=\\w+=)");
  private static final Pattern OPERAND = Pattern.compile("\\b(if|of|iflag)=[\"']?([^ \"'`;)]+)");
  private static final Pattern RECORDS = Pattern.compile("\\b(\\d+)\\+\\d+ records out");
  private static final Pattern RESULT =
      Pattern.compile(
          "\\b(\\d+) bytes (?:\\([^)]*\\) )?(?:copied,|transferred in) (\\d+([.,]\\d+)?(?:e-\\d+)?)"
              + " s");
  private static final ImmutableSet<String> GENERATORS =
      ImmutableSet.of("/dev/zero", "/dev/random", "/dev/urandom");
  private static final String ADVICE =
      "run dd if=DEVICE of=/dev/null bs=1M count=4096 iflag=direct";

  private final Map<String, String> operands = new HashMap<>();

  /** The number of records in the next result; negative if dd has not said. */
  private double records = -1;

  private DdText() {}

  /** Returns the rates that dd measured; empty if the text is not dd's. */
  static List<RateReading> read(String text, Consumer<String> leftOut) throws ContentException {
    DdText dd = new DdText();
    boolean listsRecords = text.contains("records out");
    List<RateReading> readings = new ArrayList<>();
    for (String line : TextLines.of(text)) {
      dd.learnFrom(line);
      Matcher result = RESULT.matcher(line);
      // The lines of status=progress come before the records, and have whole seconds.
      if (result.find() && (listsRecords ? dd.records >= 0 : result.group(3) != null)) {
        if (dd.writes()) {
          leftOut.accept("has a run of dd that is no plain read of a disk; " + ADVICE);
        } else {
          readings.add(
              dd.reading(Double.parseDouble(result.group(1)), TextLines.decimal(result.group(2))));
        }
        dd.records = -1;
      }
    }
    return readings;
  }

  private void learnFrom(String line) {
    if (COMMAND.matcher(line).find()) {
      operands.clear();
      for (Matcher operand = OPERAND.matcher(line); operand.find(); ) {
        operands.put(operand.group(1), operand.group(2));
      }
    }
    Matcher count = RECORDS.matcher(line);
    if (count.find()) {
      records = Double.parseDouble(count.group(1));
    }
  }

  private boolean writes() {
    return GENERATORS.contains(operands.getOrDefault("if", ""))
        || !operands.getOrDefault("of", "/dev/null").equals("/dev/null");
  }

  private RateReading reading(double bytes, double seconds) throws ContentException {
    List<String> caveats = new ArrayList<>();
    if (operands.isEmpty()) {
      caveats.add(
          "does not show dd's command, and is taken for a read; leave it out if it wrote, or read"
              + " the page cache");
    } else if (!operands.getOrDefault("iflag", "").contains("direct")) {
      caveats.add("was measured without iflag=direct, so the page cache may have raised the rate");
    }
    if (records > 0 && bytes / records < RateReading.LARGE_REQUEST_BYTES) {
      caveats.add("was measured with small requests, which may have lowered the rate; use bs=1M");
    }
    String input = operands.getOrDefault("if", "");
    // A shell variable in the input suggests a loop, which reads another disk each time.
    boolean varies = input.contains("$");
    return RateReading.of(
        bytes / seconds,
        input.startsWith("/") && !varies ? ImmutableList.of(input) : ImmutableList.of(),
        varies ? Optional.of(new Object()) : Optional.empty(),
        caveats);
  }
}
