package io.hdfsentropy.cli.disks.probe;

import com.google.auto.value.AutoValue;
import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.support.io.InputException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of dfs.datanode.data.dir, such as "[SSD]file:///data/1". */
@AutoValue
public abstract class DataDirectory {
  private static final Pattern TYPE_PREFIX = Pattern.compile("^\\[(\\w*)\\]\\s*");
  private static final Pattern FILE_SCHEME = Pattern.compile("^(?i)file:(//[^/]*)?");
  private static final ImmutableSet<String> ON_DISKS =
      ImmutableSet.of("DISK", "SSD", "ARCHIVE", "NVDIMM");
  private static final ImmutableSet<String> ELSEWHERE = ImmutableSet.of("RAM_DISK", "PROVIDED");

  abstract String storageType();

  abstract Path path();

  /** The entry without its storage type and scheme. Like Hadoop, this does not decode %20. */
  public static String locationOf(String entry) {
    return FILE_SCHEME.matcher(TYPE_PREFIX.matcher(entry).replaceFirst("")).replaceFirst("");
  }

  /** Parses an entry; empty if its storage is not on a disk of this node. */
  static Optional<DataDirectory> parse(String entry) throws InputException {
    Matcher prefix = TYPE_PREFIX.matcher(entry);
    String type =
        prefix.lookingAt() && !prefix.group(1).isEmpty()
            ? Ascii.toUpperCase(prefix.group(1))
            : "DISK";
    if (ELSEWHERE.contains(type)) {
      return Optional.empty();
    }
    if (!ON_DISKS.contains(type)) {
      throw new InputException(
          entry, "has a storage type other than " + String.join(", ", ON_DISKS));
    }
    String location = locationOf(entry);
    try {
      Path path = Paths.get(location).toAbsolutePath();
      if (!location.isEmpty() && Files.isDirectory(path)) {
        return Optional.of(new AutoValue_DataDirectory(type, path));
      }
    } catch (InvalidPathException e) {
      // The bad path is reported below, like one that does not exist.
    }
    throw new InputException(entry, "is not a directory that this user can reach");
  }
}
