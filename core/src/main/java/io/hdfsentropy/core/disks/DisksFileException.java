package io.hdfsentropy.core.disks;

import io.hdfsentropy.core.text.InputException;

/** A disks file that cannot be used. It says so, as the user may not have named the file. */
public final class DisksFileException extends InputException {
  private static final long serialVersionUID = 1L;

  public DisksFileException(String fileName, String problem) {
    super(fileName, problem);
  }

  DisksFileException(String fileName, long line, String problem) {
    super(fileName, line, problem);
  }

  @Override
  public String getMessage() {
    return "Disks file " + super.getMessage();
  }
}
