package io.hdfsentropy.datanode.probe;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/**
 * Picks block files at random, so that samples come from all of a disk and never from its own
 * cache. It asks the file system and not the DataNode, whose lock a hung disk must not hold.
 */
public final class BlockFiles {
  private static final Pattern BLOCK = Pattern.compile("blk_-?\\d+");
  private static final Pattern ON_THE_WAY = Pattern.compile("current|BP-.*|finalized|subdir\\d+");

  // Each of these may cost a seek.
  private static final int MAX_DIRECTORIES = 64;
  private static final int MAX_FILES = 32;

  private static final int MAX_ENTRIES_OF_A_DIRECTORY = 1_000;

  private final long wantedBytes;
  private int directoriesLeft = MAX_DIRECTORIES;
  private int filesLeft = MAX_FILES;
  private Optional<Path> largest = Optional.empty();
  private long largestBytes;

  private BlockFiles(long wantedBytes) {
    this.wantedBytes = wantedBytes;
  }

  /** Returns a block of at least this size, or else the largest that a short search has met. */
  static Optional<Path> pick(Path dataDirectory, long wantedBytes) throws IOException {
    BlockFiles search = new BlockFiles(wantedBytes);
    search.visit(dataDirectory);
    return search.largest;
  }

  /** Counts the replicas that are being written, or were when the DataNode stopped. */
  public static int countOpen(Path dataDirectory) throws IOException {
    int count = 0;
    for (Path pool : shuffledEntries(dataDirectory.resolve("current"))) {
      if (String.valueOf(pool.getFileName()).startsWith("BP-")
          && !Files.notExists(pool.resolve("current/rbw"))) {
        for (Path entry : shuffledEntries(pool.resolve("current/rbw"))) {
          count += BLOCK.matcher(String.valueOf(entry.getFileName())).matches() ? 1 : 0;
        }
      }
    }
    return count;
  }

  private void visit(Path directory) throws IOException {
    directoriesLeft--;
    for (Path entry : shuffledEntries(directory)) {
      if (largestBytes >= wantedBytes || filesLeft == 0) {
        return;
      }
      String name = String.valueOf(entry.getFileName());
      try {
        if (BLOCK.matcher(name).matches()) {
          consider(entry);
        } else if (directoriesLeft > 0 && ON_THE_WAY.matcher(name).matches()) {
          visit(entry);
        }
      } catch (NoSuchFileException e) {
        // The DataNode has deleted it meanwhile.
      }
    }
  }

  private void consider(Path block) throws IOException {
    filesLeft--;
    long bytes = Files.size(block);
    if (bytes > largestBytes) {
      largest = Optional.of(block);
      largestBytes = bytes;
    }
  }

  private static List<Path> shuffledEntries(Path directory) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      List<Path> some = Lists.newArrayList(Iterables.limit(entries, MAX_ENTRIES_OF_A_DIRECTORY));
      Collections.shuffle(some, ThreadLocalRandom.current());
      return some;
    } catch (DirectoryIteratorException e) {
      throw new IOException(UserText.causeOf(e), e);
    }
  }
}
