package io.hdfsentropy.cli.disks.probe;

import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Files that are removed on closing, or when a signal ends the JVM first. */
final class ScratchFiles implements AutoCloseable {
  private static final String PREFIX = ".hdfs-entropy-probe-";

  /** No probe runs this long, so a file this old was left by SIGKILL or a power cut. */
  private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

  private final Thread hook = new Thread(this::removeAll, "scratch file removal");
  private final List<Path> files = new ArrayList<>();
  private final Consumer<String> notes;
  private boolean removed;

  ScratchFiles(Consumer<String> notes) {
    this.notes = notes;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Makes an empty file, provided that the DataNode keeps as much room as the file may take. */
  synchronized Path create(Path directory, long maxBytes) throws InputException {
    if (removed) {
      throw new InputException(directory.toString(), "was not measured, as the probe was stopped");
    }
    long freeBytes;
    try {
      removeAbandoned(directory);
      freeBytes = Files.getFileStore(directory).getUsableSpace();
      if (freeBytes / 2 >= maxBytes) {
        Path file = Files.createTempFile(directory, PREFIX, "");
        files.add(file);
        return file;
      }
    } catch (IOException e) {
      throw new InputException(directory.toString(), "cannot be written", e);
    }
    throw new InputException(
        directory.toString(),
        "has only "
            + (freeBytes >> 20)
            + " MiB free, and the probe needs twice its --size of "
            + (maxBytes >> 20)
            + " MiB");
  }

  @Override
  public void close() {
    removeAll();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The JVM is shutting down, and the hook has nothing left to do.
    }
  }

  private synchronized void removeAll() {
    removed = true;
    for (Path file : files) {
      try {
        Files.deleteIfExists(file);
      } catch (IOException e) {
        notes.accept(UserText.causeOf(new InputException(file.toString(), "cannot be removed", e)));
      }
    }
    files.clear();
  }

  private static void removeAbandoned(Path directory) throws IOException {
    Instant limit = Instant.now().minus(ABANDONED_AFTER);
    try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(directory, PREFIX + "[0-9]*")) {
      for (Path file : leftovers) {
        if (Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS)
            .toInstant()
            .isBefore(limit)) {
          Files.deleteIfExists(file);
        }
      }
    }
  }
}
