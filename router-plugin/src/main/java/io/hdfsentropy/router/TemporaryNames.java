package io.hdfsentropy.router;

import org.apache.hadoop.hdfs.server.federation.resolver.order.HashResolver;

/** Hadoop's treatment of names such as x._COPYING_, which will be renamed to x. */
final class TemporaryNames {
  private TemporaryNames() {}

  /** Skips Hadoop's pattern, most of a look-up's time, if the path has none of its words. */
  static String finalNameOf(String path) {
    return path.contains("COPYING") || path.contains(".tmp") || path.contains("_temp")
        ? HashResolver.extractTempFileName(path)
        : path;
  }
}
