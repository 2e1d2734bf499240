package io.hdfsentropy.cli;

import java.util.Optional;

/** The main class of {@code bin/hdfs-entropy} on a host without Hadoop. */
public final class OfflineCli {
  private OfflineCli() {}

  public static void main(String[] args) {
    System.exit(EntropyCommand.run(key -> Optional.empty(), args));
  }
}
