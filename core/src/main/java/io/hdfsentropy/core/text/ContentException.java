package io.hdfsentropy.core.text;

/**
 * Text that cannot be used, found by a reader that does not know where it stands. The message
 * completes a sentence about that text, so that the caller can put the file or the cell before it.
 */
public final class ContentException extends Exception {
  private static final long serialVersionUID = 1L;

  public ContentException(String problem) {
    super(problem);
  }
}
