package io.hdfsentropy.support.marks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.hash.Hashing;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.io.UserFiles;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The folder of marks. It lies on none of the data disks, since a marked one may be unable to keep
 * anything. Each directory has a file of its own, so two commands cannot undo each other.
 */
public final class DiskMarks {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_FILES = 1_000;
  private static final String PREFIX = "disk-";
  private static final int NAME_DIGITS = 32;

  private final Path folder;

  public DiskMarks(Path folder) {
    this.folder = folder;
  }

  /** The marks by directory. One that cannot be used is left out, and its problem passed on. */
  public ImmutableMap<Path, DiskMark> read(Consumer<String> problems) throws InputException {
    ImmutableMap.Builder<Path, DiskMark> marks = ImmutableMap.builder();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, PREFIX + "*.json")) {
      for (Path file : Iterables.limit(files, MAX_FILES)) {
        try {
          DiskMark mark = read(file);
          marks.put(mark.directory(), mark);
        } catch (InputException e) {
          problems.accept(UserText.causeOf(e));
        }
      }
    } catch (NoSuchFileException e) {
      return ImmutableMap.of();
    } catch (IOException | DirectoryIteratorException e) {
      throw new InputException(folder.toString(), "cannot be read", e);
    }
    return marks.buildKeepingLast();
  }

  /** The DataNode may run as another user, so all may read the mark, whatever the umask is. */
  public void write(DiskMark mark) throws IOException {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("directory", mark.directory().toString())
            .put("drained", mark.drained())
            .put("time", mark.time().toString());
    mark.storageId().ifPresent(id -> json.put("storageId", id));
    Path file = fileOf(mark.directory());
    try {
      create(folder);
    } catch (IOException e) {
      throw new InputException(folder.toString(), "cannot be created", e);
    }
    UserFiles.write(file.toString(), Json.print(json) + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    IOUtils.fsync(folder.toFile());
  }

  private static void create(@Nullable Path directory) throws IOException {
    if (directory != null && !Files.isDirectory(directory)) {
      create(directory.getParent());
      Files.setPosixFilePermissions(
          Files.createDirectories(directory), PosixFilePermissions.fromString("rwxr-xr-x"));
    }
  }

  private DiskMark read(Path file) throws InputException {
    String text = UserText.decode(UserFiles.read(file.toString(), MAX_BYTES));
    try {
      JsonNode json = Json.parse(text);
      Path directory = Paths.get(json.path("directory").asText());
      if (json.path("version").asInt() == VERSION
          && json.path("drained").isBoolean()
          && fileOf(directory).equals(file)) {
        return DiskMark.of(
            directory,
            Optional.ofNullable(json.path("storageId").textValue()),
            json.path("drained").asBoolean(),
            Instant.parse(json.path("time").asText()));
      }
    } catch (IOException | InvalidPathException | DateTimeParseException e) {
      // The message below says all that an operator can act on.
    }
    throw new InputException(file.toString(), "is damaged, or is no mark of version " + VERSION);
  }

  private Path fileOf(Path directory) {
    return folder.resolve(
        PREFIX
            + Hashing.sha256()
                .hashString(directory.toString(), UTF_8)
                .toString()
                .substring(0, NAME_DIGITS)
            + ".json");
  }
}
