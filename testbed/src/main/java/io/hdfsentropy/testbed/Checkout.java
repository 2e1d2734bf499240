package io.hdfsentropy.testbed;

import java.nio.file.Files;
import java.nio.file.Path;

/** The project's own files, found from wherever a test or a script runs. */
public final class Checkout {
  private Checkout() {}

  public static Path file(String relativePath) {
    for (Path dir = Path.of("").toAbsolutePath(); dir != null; dir = dir.getParent()) {
      if (Files.isDirectory(dir.resolve("testbed")) && Files.exists(dir.resolve("pom.xml"))) {
        return dir.resolve(relativePath);
      }
    }
    throw new IllegalStateException("The working directory is not inside the checkout");
  }
}
