package io.hdfsentropy.support.disks;

import io.hdfsentropy.support.io.InputException;

/** A disks file that cannot be used. The message says "Disks file", as it may be the default. */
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
