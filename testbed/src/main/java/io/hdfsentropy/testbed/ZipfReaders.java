package io.hdfsentropy.testbed;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/** Clients that read whole files, the first of the list most often. */
public final class ZipfReaders {
  private static final double EXPONENT = 1;

  private ZipfReaders() {}

  public static RandomArrivals start(
      TestCluster cluster, List<TestFile> files, double readsPerSecond) {
    Supplier<TestFile> popular = popularity(files);
    return new RandomArrivals(
        () -> {
          TestFile file = popular.get();
          return () -> cluster.read(file);
        },
        nanos -> readsPerSecond);
  }

  /** Draws files by Zipf's law, in the same order every time. */
  public static Supplier<TestFile> popularity(List<TestFile> files) {
    ZipfDistribution ranks = new ZipfDistribution(new Well19937c(1), files.size(), EXPONENT);
    return () -> files.get(ranks.sample() - 1);
  }
}
