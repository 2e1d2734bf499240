package io.hdfsentropy.testbed;

import java.util.SplittableRandom;
import org.apache.hadoop.fs.Path;

/** A file whose content follows from a seed, so that it can be checked without being kept. */
public record TestFile(String path, int length, long seed) {
  byte[] content() {
    byte[] content = new byte[length];
    new SplittableRandom(seed).nextBytes(content);
    return content;
  }

  Path hadoopPath() {
    return new Path(path);
  }
}
