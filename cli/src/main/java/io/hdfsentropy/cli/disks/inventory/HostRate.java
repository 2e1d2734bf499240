package io.hdfsentropy.cli.disks.inventory;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One host's rate from its readings: trials of a disk are averaged, and disks are added. */
final class HostRate {
  private static final Pattern DISK_NAME =
      Pattern.compile(
          "(?<![a-z0-9])(sd[a-z]{1,2}|x?vd[a-z]{1,2}|nvme\\d+|(disk|data|hdd|ssd)[-_]?\\d+(?!\\d))");
  private static final Pattern TRIAL_NUMBER =
      Pattern.compile("(?<![a-z])(trial|run|try|attempt|round)[-_ ]?\\d+");

  /** Each disk's trials, by its path or by whatever else tells it from the others. */
  private final Map<Object, Trials> trialsByDisk = new LinkedHashMap<>();

  private int readings;

  void add(RateReading reading, String fileName, Consumer<String> note) {
    readings++;
    reading.caveats().forEach(note);
    for (String target : reading.targets()) {
      if (addTrial(target, reading.bytesPerSecond() / reading.targets().size(), reading)) {
        note.accept(
            "reads "
                + quote(target)
                + " as another result does, so they count as trials of one disk");
      }
    }
    if (reading.targets().isEmpty()) {
      if (addTrial(guessDisk(reading, fileName), reading.bytesPerSecond(), reading)) {
        note.accept(
            "names no disk and is like another result, so they count as trials of one disk; if they"
                + " are of two, save each in a file named after its disk, such as sda.txt");
      } else if (readings > 1) {
        note.accept(
            "names no disk, and its rate is added to the others; if it is another trial of one"
                + " disk, leave it out");
      }
    }
  }

  OptionalDouble bytesPerSecond() {
    return trialsByDisk.values().stream().mapToDouble(Trials::mean).reduce(Double::sum);
  }

  int readings() {
    return readings;
  }

  int disks() {
    return trialsByDisk.size();
  }

  /** Returns whether the disk had a trial already. */
  private boolean addTrial(Object disk, double bytesPerSecond, RateReading reading) {
    boolean isKnown = trialsByDisk.containsKey(disk);
    Trials trials = trialsByDisk.computeIfAbsent(disk, unused -> new Trials());
    (reading.caveats().isEmpty() ? trials.sound : trials.doubtful).accept(bytesPerSecond);
    return isKnown;
  }

  /** One command reads one disk, unless the files' names tell of several. */
  private static Object guessDisk(RateReading reading, String fileName) {
    String name = Ascii.toLowerCase(fileName);
    if (!reading.command().isPresent()) {
      return ImmutableList.of(TRIAL_NUMBER.matcher(name).replaceAll(""));
    }
    ImmutableList.Builder<Object> signs = ImmutableList.builder().add(reading.command().get());
    for (Matcher disk = DISK_NAME.matcher(name); disk.find(); ) {
      signs.add(disk.group());
    }
    return signs.build();
  }

  private static final class Trials {
    final DoubleSummaryStatistics sound = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics doubtful = new DoubleSummaryStatistics();

    /** Prefers the sound trials, since one read from the page cache would outweigh many others. */
    double mean() {
      return (sound.getCount() > 0 ? sound : doubtful).getAverage();
    }
  }
}
