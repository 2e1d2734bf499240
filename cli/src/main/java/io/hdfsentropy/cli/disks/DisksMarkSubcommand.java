package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Lists;
import io.hdfsentropy.cli.common.Subcommand;
import io.hdfsentropy.cli.disks.probe.DataDirectory;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.marks.DataDirectories;
import io.hdfsentropy.support.marks.DiskMark;
import io.hdfsentropy.support.marks.DiskMarks;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Parameters;

/**
 * A command that marks data directories of this host. It needs neither the DataNode nor the disk.
 */
abstract class DisksMarkSubcommand extends Subcommand {
  @Parameters(
      arity = "1..256",
      paramLabel = "DIRECTORY",
      description = "A data directory, as in dfs.datanode.data.dir.")
  List<String> directories = new ArrayList<>();

  abstract boolean drains();

  /** Tells the operator what follows from the marks, which are written by now. */
  abstract void conclude(List<DiskMark> marks) throws InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    List<Path> known = DataDirectories.of(environment().hadoopConf("a DataNode's settings"));
    Path folder = Paths.get(environment().setting(Settings.STATE_DIR)).normalize();
    Set<Path> chosen = new LinkedHashSet<>();
    for (String name : directories) {
      Path directory = find(name, known);
      if (folder.startsWith(directory)) {
        throw new IOException(
            Settings.STATE_DIR.name()
                + " lies in "
                + quote(name)
                + ", but the mark must not depend on that disk");
      }
      chosen.add(directory);
    }
    List<DiskMark> marks = new ArrayList<>();
    for (Path directory : chosen) {
      DiskMark mark =
          DiskMark.of(directory, DataDirectories.storageIdIn(directory), drains(), Instant.now());
      try {
        new DiskMarks(folder).write(mark);
      } catch (InputException e) {
        throw new IOException(
            UserText.causeOf(e)
                + "; run this as root, or as a user who may write to "
                + Settings.STATE_DIR.name(),
            e);
      }
      marks.add(mark);
      out()
          .println(
              quote(directory.toString())
                  + (drains() ? " is marked to be emptied." : " is resumed."));
    }
    out().flush();
    conclude(marks);
    return OK;
  }

  /** Compares the names alone, since following links could hang with the disk. */
  private static Path find(String name, List<Path> known) throws InputException {
    try {
      Path directory = Paths.get(DataDirectory.locationOf(name)).toAbsolutePath().normalize();
      if (known.contains(directory)) {
        return directory;
      }
    } catch (InvalidPathException e) {
      // The bad path is reported below, like any other that is no data directory.
    }
    throw new InputException(
        name,
        "is not in dfs.datanode.data.dir on this host, which has "
            + UserText.some(Lists.transform(known, each -> quote(each.toString())))
            + "; run this on the host of the disk's DataNode");
  }
}
