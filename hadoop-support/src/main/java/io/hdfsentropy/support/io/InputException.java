package io.hdfsentropy.support.io;

import static io.hdfsentropy.core.text.UserText.quote;

import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** A user's file that cannot be used. The message names the file, any line, and the cause. */
public class InputException extends IOException {
  private static final long serialVersionUID = 1L;

  public InputException(String fileName, String problem) {
    super(quote(fileName) + ": " + problem);
  }

  public InputException(String fileName, long line, String problem) {
    super(quote(fileName) + ", line " + line + ": " + problem);
  }

  /** Reports a failure of the file system, with a problem such as "cannot be read". */
  public InputException(String fileName, String problem, Throwable cause) {
    super(quote(fileName) + ": " + problem + ": " + reasonFor(cause), cause);
  }

  /** The JDK's message for the usual causes is the bare path. */
  private static String reasonFor(Throwable cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    return cause instanceof AccessDeniedException
        ? "permission denied"
        : UserText.oneLine(UserText.causeOf(cause));
  }
}
