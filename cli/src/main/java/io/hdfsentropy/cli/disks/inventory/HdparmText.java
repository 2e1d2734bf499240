package io.hdfsentropy.cli.disks.inventory;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.text.ContentException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the output of hdparm -t. */
final class HdparmText {
  /** The heading of a result, or the command if a paste has only that. */
  private static final Pattern DEVICE =
      Pattern.compile("(?:^|\\bhdparm (?:-\\S+ )+)(/dev/\\S+?):?$");

  private static final Pattern DISK_READS =
      Pattern.compile("Timing (?:buffered|O_DIRECT) disk reads.*= ?(\\d+(?:[.,]\\d+)?) ([kMG])B/s");
  private static final Pattern CACHED_READS =
      Pattern.compile("Timing (O_DIRECT )?(cached|buffer-cache) reads");

  private HdparmText() {}

  /** Returns the rates that hdparm measured; empty if the text is not hdparm's. */
  static List<RateReading> read(String text, Consumer<String> leftOut) throws ContentException {
    List<RateReading> readings = new ArrayList<>();
    ImmutableList<String> device = ImmutableList.of();
    for (String line : TextLines.of(text)) {
      Matcher heading = DEVICE.matcher(line);
      Matcher result = DISK_READS.matcher(line);
      if (heading.find()) {
        device = ImmutableList.of(heading.group(1));
      } else if (result.find()) {
        // In hdparm's output, kB and MB are powers of 1,024.
        double unit = Math.pow(1024, "kMG".indexOf(result.group(2)) + 1);
        readings.add(
            RateReading.of(
                TextLines.decimal(result.group(1)) * unit,
                device,
                Optional.empty(),
                ImmutableList.of()));
      }
    }
    if (readings.isEmpty() && CACHED_READS.matcher(text).find()) {
      leftOut.accept("has only hdparm's cached reads, which measure memory; run hdparm -t");
    }
    return readings;
  }
}
