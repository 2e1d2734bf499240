package io.hdfsentropy.core.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import java.io.IOException;

/** A disks file that cannot be used. The message names the file, the line and the cause. */
public final class DisksFileException extends IOException {
  private static final long serialVersionUID = 1L;

  public DisksFileException(String fileName, String problem) {
    super("Disks file " + quote(fileName) + ": " + problem);
  }

  DisksFileException(String fileName, long line, String problem) {
    super("Disks file " + quote(fileName) + ", line " + line + ": " + problem);
  }
}
