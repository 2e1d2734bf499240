package io.hdfsentropy.cli.disks.probe;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import io.hdfsentropy.cli.disks.inventory.HostInventory;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.host.Subprocess;
import io.hdfsentropy.support.io.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collection;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Asks smartctl for the disks' age. A failure costs only the hours, and is noted. */
final class Smartctl {
  private final String program;
  private final Duration limitPerDisk;
  private final Consumer<String> notes;

  Smartctl(String program, Duration limitPerDisk, Consumer<String> notes) {
    this.program = program;
    this.limitPerDisk = limitPerDisk;
    this.notes = notes;
  }

  /** Looks in sbin too, since a login over ssh often lacks that on its PATH. */
  static String installedProgram() {
    return Stream.of("/usr/local/sbin/smartctl", "/usr/sbin/smartctl")
        .filter(path -> Files.isExecutable(Paths.get(path)))
        .filter(path -> !isOnPath())
        .findFirst()
        .orElse("smartctl");
  }

  /** Averages the hours of those disks that report any. Disks are named like "sda". */
  OptionalDouble meanHours(Collection<String> disks, LocalDate today) throws InterruptedException {
    HostInventory inventory = new HostInventory(today, notes);
    for (String disk : disks) {
      String device = "/dev/" + disk;
      try {
        // JSON needs version 7, so this reads text. Many SAS disks need the background log.
        inventory.add(
            device,
            Subprocess.run(limitPerDisk, program, "-i", "-A", "-l", "background", device).output);
      } catch (InputException e) {
        notes.accept("smartctl's answer for " + e.getMessage());
      } catch (IOException e) {
        notes.accept("no hours from " + device + " or any later disk: " + UserText.causeOf(e));
        break;
      }
    }
    return inventory.powerOnHours();
  }

  private static boolean isOnPath() {
    return Splitter.on(':')
        .omitEmptyStrings()
        .splitToStream(Strings.nullToEmpty(System.getenv("PATH")))
        .anyMatch(folder -> new File(folder, "smartctl").canExecute());
  }
}
