package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.io.Closer;
import com.google.common.io.Resources;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Writes paths as lists for {@code distcp -f}, which copies all that it is given into one
 * directory, so there is a list for each target directory. A script runs them. All paths are URIs.
 */
final class MoveLists implements Closeable {
  private static final String SCRIPT = "move.sh";

  /** DistCp's sources are read as globs. */
  private static final Pattern GLOB_CHARACTER = Pattern.compile("[*?\\[\\]{}\\\\]");

  private static final Pattern ESCAPED_CHARACTER = Pattern.compile("\\\\(.)");

  private static final int MAX_OPEN_LISTS = 256;

  /** Keeps a list within what the script reads, unless its paths are thousands of bytes long. */
  private static final int MAX_PATHS_IN_OPEN_LISTS = 100_000;

  private final Path directory;
  private final PrintWriter messages;
  private final Writer script;
  private final Map<String, Writer> openByTarget = new HashMap<>();
  private int pathsInOpenLists;
  private int lists;
  private long listed;
  private long left;

  MoveLists(String name, PrintWriter messages) throws IOException {
    this.messages = messages;
    try {
      directory = Files.createDirectory(Paths.get(name));
      // The script gets its real name only once it is complete.
      script = Files.newBufferedWriter(directory.resolve(SCRIPT + ".partial"), UTF_8);
    } catch (FileAlreadyExistsException e) {
      throw new InputException(name, "exists already; name a new directory");
    } catch (IOException e) {
      throw new InputException(name, "cannot be made", e);
    }
    script.write(Resources.toString(Resources.getResource(MoveLists.class, "move-head.sh"), UTF_8));
  }

  void makeDirectory(String original, String copy) throws IOException {
    script.write("mirror " + UserText.shellWord(original) + " " + UserText.shellWord(copy) + "\n");
  }

  void move(String source, String targetDirectory) throws IOException {
    if (CharMatcher.anyOf("\r\n").matchesAnyOf(source)) {
      leave(source, "a list cannot hold its line break; rename it");
      return;
    }
    Writer list = openByTarget.get(targetDirectory);
    (list == null ? open(targetDirectory) : list).write(literal(source) + "\n");
    listed++;
    if (++pathsInOpenLists == MAX_PATHS_IN_OPEN_LISTS) {
      closeLists();
    }
  }

  /** Reports a path that is misplaced, but not safe to move without a person's judgement. */
  void leave(String source, String reason) {
    messages.println("Left for you: " + quote(source) + ": " + reason);
    left++;
  }

  long listedCount() {
    return listed;
  }

  long leftCount() {
    return left;
  }

  String summary() {
    return SCRIPT
        + " in "
        + quote(directory.toString())
        + " moves "
        + listed
        + " paths to their owners; "
        + left
        + " are left for you.";
  }

  void finish() throws IOException {
    script.write("exit \"$status\"\n");
    close();
    Files.move(directory.resolve(SCRIPT + ".partial"), directory.resolve(SCRIPT));
  }

  @Override
  public void close() throws IOException {
    try (Writer closing = script) {
      closeLists();
    }
  }

  /** Paths come a directory at a time, so a list that has been closed is seldom wanted again. */
  private Writer open(String targetDirectory) throws IOException {
    if (openByTarget.size() == MAX_OPEN_LISTS) {
      closeLists();
    }
    String name = ++lists + ".list";
    // The slash keeps DistCp from trimming a name that ends in a space.
    script.write("move " + name + " " + UserText.shellWord(targetDirectory + "/") + "\n");
    Writer list = Files.newBufferedWriter(directory.resolve(name), UTF_8);
    openByTarget.put(targetDirectory, list);
    return list;
  }

  private void closeLists() throws IOException {
    try (Closer closer = Closer.create()) {
      openByTarget.values().forEach(closer::register);
      openByTarget.clear();
      pathsInOpenLists = 0;
    }
  }

  static String pathOf(String lineOfAList) {
    return ESCAPED_CHARACTER.matcher(lineOfAList).replaceAll("$1");
  }

  private static String literal(String path) {
    return GLOB_CHARACTER.matcher(path).replaceAll("\\\\$0");
  }
}
