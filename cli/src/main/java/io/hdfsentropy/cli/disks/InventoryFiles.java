package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.support.io.InputException;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the files to import, and lists them by host. */
final class InventoryFiles {
  static final String STANDARD_INPUT = "-";

  private static final int MAX_ENTRIES = 500_000;
  private static final int MAX_DEPTH = 8;

  private final Optional<String> givenHost;
  private final Consumer<String> notes;
  private final Multimap<String, String> namesByHost =
      MultimapBuilder.treeKeys().treeSetValues().build();
  private final Multimap<String, Path> realPathsByHost =
      MultimapBuilder.hashKeys().hashSetValues().build();
  private final Map<String, Path> hostFolderByName = new HashMap<>();
  private int entries;

  InventoryFiles(Optional<String> givenHost, Consumer<String> notes) {
    this.givenHost = givenHost;
    this.notes = notes;
  }

  void add(String name) throws IOException {
    if (name.equals(STANDARD_INPUT) && givenHost.isPresent()) {
      namesByHost.put(givenHost.get(), name);
      return;
    }
    if (name.isEmpty()) {
      throw new InputException(name, "is not a path");
    }
    Walk walk;
    try {
      walk = new Walk(Paths.get(name));
    } catch (InvalidPathException e) {
      throw new InputException(name, "is not a path");
    }
    Files.walkFileTree(
        walk.root, ImmutableSet.of(FileVisitOption.FOLLOW_LINKS), MAX_DEPTH + 1, walk);
    if (!walk.foundFile) {
      throw new InputException(name, "holds no files to import");
    }
  }

  /** Lists the files by host, in order of name. A file reached by two paths is listed once. */
  Map<String, Collection<String>> byHost() {
    return namesByHost.asMap();
  }

  /** The folder that a listed file's host is named after; empty if the host was given. */
  Optional<Path> hostFolder(String name) {
    return Optional.ofNullable(hostFolderByName.get(name));
  }

  /** The search below one of the user's paths. */
  private final class Walk extends SimpleFileVisitor<Path> {
    private final Path root;
    private boolean foundFile;

    Walk(Path root) {
      this.root = root;
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes unused)
        throws IOException {
      countEntry();
      return isHidden(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
      countEntry();
      if (isHidden(file)) {
        return FileVisitResult.CONTINUE;
      }
      if (attributes.isDirectory()) {
        throw new InputException(file.toString(), "is more than " + MAX_DEPTH + " folders deep");
      }
      if (!attributes.isRegularFile()) {
        throw new InputException(
            file.toString(), "is a pipe, a device or a broken link, not a file");
      }
      if (attributes.size() == 0 && !file.equals(root)) {
        // It may be the file that the shell has just made for this command's output.
        notes.accept(quote(file.toString()) + ": is empty, and is left out");
        return FileVisitResult.CONTINUE;
      }
      String host = givenHost.isPresent() ? givenHost.get() : HostFolders.hostOf(file);
      if (realPathsByHost.put(host, file.toRealPath())) {
        namesByHost.put(host, file.toString());
        if (!givenHost.isPresent()) {
          hostFolderByName.put(file.toString(), HostFolders.folderOf(file));
        }
      }
      foundFile = true;
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException cause) throws IOException {
      countEntry();
      if (cause instanceof FileSystemLoopException || isHidden(file)) {
        return FileVisitResult.CONTINUE;
      }
      throw new InputException(file.toString(), "cannot be read", cause);
    }

    private boolean isHidden(Path path) {
      return !path.equals(root) && String.valueOf(path.getFileName()).startsWith(".");
    }

    private void countEntry() throws InputException {
      if (++entries > MAX_ENTRIES) {
        throw new InputException(
            root.toString(), "brings the files and folders to more than " + MAX_ENTRIES);
      }
    }
  }
}
