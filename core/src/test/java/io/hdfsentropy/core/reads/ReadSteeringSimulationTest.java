package io.hdfsentropy.core.reads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Simulated time and seeded randomness: the ratios here are properties of the algorithm. */
class ReadSteeringSimulationTest {
  private static final int SEEDS = 10;

  @Test
  void scanOfStockPlacedBlocksRunsNearTheSumOfTheRates() {
    assertThat(meanScan(scan -> {})).isLessThan(1.12);
  }

  /** A third of the reads are local, and cannot be steered. */
  @Test
  void readersOnNodesPayLittleForTheirLocality() {
    assertThat(meanScan(scan -> scan.readersOnNodes = true)).isLessThan(1.25);
  }

  @Test
  void idleStreamsDoNotSlowAScan() {
    assertThat(meanScan(scan -> scan.standingStreams = 200))
        .isLessThan(1.05 * meanScan(scan -> {}));
  }

  @Test
  void nodeFourTimesSlowerThanDescribedIsFoundOut() {
    assertThat(meanScan(scan -> scan.realRates[6] = 2)).isLessThan(1.2);
    assertThat(meanScan(scan -> scan.realRates[0] = 0.5)).isLessThan(1.2);
  }

  @Test
  void holdsUpWithFilesOfManyBlocks() {
    assertThat(meanScan(scan -> scan.blocksPerFile = 10)).isLessThan(1.3);
  }

  @Test
  void holdsUpWhenMostListedBlocksAreNotRead() {
    assertThat(meanScan(scan -> scan.filesListedPerRead = 10)).isLessThan(1.3);
  }

  @Test
  void loneReaderStaysLocal() {
    assertThat(localityOfALoneReader(scan -> {})).isEqualTo(1);
    assertThat(localityOfALoneReader(scan -> scan.blocksPerFile = 10)).isEqualTo(1);
  }

  @Test
  void idleClusterStaysLocalThroughListingsCachedReadsAndStandingStreams() {
    assertThat(localityOfALoneReader(scan -> scan.filesListedPerRead = 20)).isEqualTo(1);
    assertThat(localityOfALoneReader(scan -> Arrays.fill(scan.realRates, 100))).isEqualTo(1);
    assertThat(localityOfALoneReader(scan -> scan.standingStreams = 30)).isEqualTo(1);
  }

  private static double meanScan(Consumer<ScanSimulation> setUp) {
    return IntStream.range(0, SEEDS)
        .mapToDouble(
            seed -> {
              ScanSimulation scan = new ScanSimulation(seed);
              setUp.accept(scan);
              return scan.scan();
            })
        .average()
        .orElseThrow();
  }

  /** In a second scan, once there has been time to learn. */
  private static double localityOfALoneReader(Consumer<ScanSimulation> setUp) {
    ScanSimulation scan = new ScanSimulation(1);
    scan.readerCount = 1;
    scan.fileCount = 600;
    scan.readersOnNodes = true;
    setUp.accept(scan);
    scan.scan();
    scan.takeLocality();
    scan.scan();
    return scan.takeLocality();
  }
}
