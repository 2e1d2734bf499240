package io.hdfsentropy.core.disks;

/** A cell that cannot be used. The message completes a sentence that begins with the cell. */
final class CellException extends Exception {
  private static final long serialVersionUID = 1L;

  CellException(String problem) {
    super(problem);
  }
}
