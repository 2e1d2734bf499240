package io.hdfsentropy.balancer.report;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.text.Figures;
import java.net.URI;
import java.text.DateFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Locale;
import org.apache.hadoop.util.StringUtils;

/**
 * The stock balancer's progress table, which scripts parse, so its sizes and times stay in Hadoop's
 * format. A terminal gets a status line between the rows.
 */
public final class ProgressTable {
  private static final String HEADER =
      "Time Stamp               Iteration#  Bytes Already Moved  Bytes Left To Move  Bytes Being"
          + " Moved  NameNode";
  private static final Duration ROW_INTERVAL = Duration.ofSeconds(30);
  private static final Duration STATUS_INTERVAL = Duration.ofMillis(500);

  private final Console console;
  private final URI nameservice;
  private final MoveStats stats;
  private final Stopwatch age = Stopwatch.createStarted();
  private Duration nextUpdate = Duration.ZERO;
  private int iteration = -1;
  private long bytesWhenDone;

  public ProgressTable(Console console, URI nameservice, MoveStats stats) {
    this.console = console;
    this.nameservice = nameservice;
    this.stats = stats;
  }

  public static String timeStamp() {
    return DateFormat.getDateTimeInstance().format(Date.from(Instant.now()));
  }

  public static String status(long movedBytes, long leftBytes, Duration elapsed) {
    return String.format(
        Locale.ROOT,
        "%3d%%  %s moved, %s left, ETA %s",
        100 * movedBytes / Math.max(1, movedBytes + leftBytes),
        Figures.size(movedBytes),
        Figures.size(leftBytes),
        movedBytes == 0
            ? "unknown"
            : Figures.time(elapsed.toMillis() / 1000.0 * leftBytes / movedBytes));
  }

  public void printHeader() {
    console.line(HEADER);
  }

  public void beginIteration(long bytesToMove) {
    iteration++;
    bytesWhenDone = stats.bytes() + bytesToMove;
    printRow(bytesToMove, bytesToMove);
    nextUpdate = age.elapsed().plus(console.isTerminal() ? Duration.ZERO : ROW_INTERVAL);
  }

  public void progress(long bytesUnderWay) {
    if (age.elapsed().compareTo(nextUpdate) < 0) {
      return;
    }
    nextUpdate = age.elapsed().plus(console.isTerminal() ? STATUS_INTERVAL : ROW_INTERVAL);
    long left = Math.max(0, bytesWhenDone - stats.bytes());
    if (console.isTerminal()) {
      console.status(status(stats.bytes(), left, age.elapsed()));
    } else {
      printRow(left, bytesUnderWay);
    }
  }

  public void end(long leftBytes) {
    iteration++;
    printRow(leftBytes, 0);
  }

  /** As in Hadoop, a column without a heading, the blocks moved, comes before the NameNode. */
  private void printRow(long leftBytes, long underWayBytes) {
    console.line(
        String.format(
            Locale.ROOT,
            "%-24s %10d  %19s  %18s  %17s  %17s  %s",
            timeStamp(),
            iteration,
            StringUtils.byteDesc(stats.bytes()),
            StringUtils.byteDesc(leftBytes),
            StringUtils.byteDesc(underWayBytes),
            stats.blocks(),
            nameservice));
  }
}
