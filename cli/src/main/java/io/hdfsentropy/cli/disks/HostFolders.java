package io.hdfsentropy.cli.disks;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import io.hdfsentropy.support.disks.DisksWriter;
import io.hdfsentropy.support.io.InputException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells from a saved file's path which host it describes. */
final class HostFolders {
  /** Matches the names that could be either a disk's or a host's. */
  private static final Pattern DISK_OR_HOST = Pattern.compile("(?i)x?vd[a-z]{1,2}|(nvme|disk)\\d+");

  /** Folders that sort one host's files, as in dn1/fio or dn1/sda. */
  private static final Pattern TOOL_OR_DISK =
      Pattern.compile(
          "(?i)fio|hdparm|dd|nvme|smart(ctl|-log)?|sd[a-z]{1,2}|nvme\\d+n\\d+|"
              + DISK_OR_HOST.pattern());

  /** Folders that hold hosts. */
  private static final Pattern COLLECTION = Pattern.compile("(?i)inventory|hosts|(data)?nodes|tmp");

  private HostFolders() {}

  static String hostOf(Path file) throws InputException {
    String name = nameOf(folderOf(file));
    return DisksWriter.hostCell(name)
        .orElseThrow(
            () ->
                new InputException(
                    file.toString(),
                    "its folder "
                        + quote(name)
                        + " is not named after a host; rename it, or give --host"));
  }

  /** Goes by the file's whole path, so that it does not matter which part the user typed. */
  static Path folderOf(Path file) {
    Path folder = file.toAbsolutePath().resolveSibling("").normalize();
    Optional<Path> lastResort = Optional.empty();
    while (TOOL_OR_DISK.matcher(nameOf(folder)).matches()) {
      if (DISK_OR_HOST.matcher(nameOf(folder)).matches()) {
        lastResort = Optional.of(folder);
      }
      folder = folder.resolveSibling("");
    }
    String name = nameOf(folder);
    boolean mayBeHost =
        DisksWriter.hostCell(name).isPresent() && !COLLECTION.matcher(name).matches();
    return mayBeHost ? folder : lastResort.orElse(folder);
  }

  /** Whether only names of tools and disks tell two folders apart, as in sda/dn1 and sdb/dn1. */
  static boolean isSamePlace(Path one, Path other) {
    return placeOf(one).equals(placeOf(other));
  }

  private static ImmutableList<String> placeOf(Path folder) {
    return Streams.stream(folder)
        .map(Path::toString)
        .filter(name -> !TOOL_OR_DISK.matcher(name).matches())
        .collect(toImmutableList());
  }

  private static String nameOf(Path path) {
    Path name = path.getFileName();
    return name == null ? path.toString() : name.toString();
  }
}
