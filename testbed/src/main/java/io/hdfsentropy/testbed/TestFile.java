package io.hdfsentropy.testbed;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.SplittableRandom;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file whose content follows from a seed, so that it can be checked without being kept. */
public record TestFile(String path, int length, long seed) {
  public byte[] content() {
    byte[] content = new byte[length];
    new SplittableRandom(seed).nextBytes(content);
    return content;
  }

  public void readWith(FileSystem client) throws IOException {
    try (InputStream in = client.open(hadoopPath())) {
      in.transferTo(OutputStream.nullOutputStream());
    }
  }

  public Path hadoopPath() {
    return new Path(path);
  }
}
