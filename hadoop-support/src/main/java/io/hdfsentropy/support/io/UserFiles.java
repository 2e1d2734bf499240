package io.hdfsentropy.support.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.apache.commons.io.input.CloseShieldInputStream;

/** Reads and writes the files that a command is given. */
public final class UserFiles {
  private static final String DRAFT_PREFIX = ".hdfs-entropy-";

  private UserFiles() {}

  /** The name "-" stands for standard input. The limit is a whole number of MiB. */
  public static byte[] read(String name, int maxBytes) throws InputException {
    byte[] content;
    try (InputStream in =
        name.equals("-")
            ? CloseShieldInputStream.wrap(System.in)
            : Files.newInputStream(Paths.get(name))) {
      content = ByteStreams.toByteArray(ByteStreams.limit(in, maxBytes + 1L));
    } catch (IOException | InvalidPathException e) {
      throw new InputException(name, "cannot be read", e);
    }
    if (content.length > maxBytes) {
      throw new InputException(name, "is larger than " + (maxBytes >> 20) + " MiB");
    }
    return content;
  }

  public static void write(String name, String text) throws InputException {
    write(name, text.getBytes(UTF_8));
  }

  /** Replaces the file in one step, so that a failure leaves what was there. */
  public static void write(String name, byte[] content) throws InputException {
    try {
      Path target = Paths.get(name).toAbsolutePath();
      if (Files.exists(target) && !Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
        Files.write(target, content);
        return;
      }
      Path draft = target.resolveSibling(DRAFT_PREFIX + UUID.randomUUID());
      try {
        // Without the sync, a power cut could leave an empty file under the new name.
        Files.write(draft, content, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException | InvalidPathException e) {
      throw new InputException(name, "cannot be written", e);
    }
  }

  /** Removes what a crash in the midst of a write has left. No write may be under way there. */
  public static void deleteDraftsIn(Path directory) throws IOException {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(directory, DRAFT_PREFIX + "*")) {
      for (Path draft : drafts) {
        Files.delete(draft);
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }
}
