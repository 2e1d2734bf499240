package io.hdfsentropy.testbed.kernel;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.fs.FSDataOutputStream;

/** Writers of which each write waits for its disks, or the page cache would hide them. */
public final class SyncedWriters {
  private static final int RECORD_BYTES = 4 << 10;
  private static final int RECORDS_OF_A_LOG = 100;

  private final KernelCluster cluster;
  private final AtomicInteger fileNumber = new AtomicInteger();

  public SyncedWriters(KernelCluster cluster) {
    this.cluster = cluster;
  }

  public static BooleanSupplier lasting(Duration time) {
    Stopwatch stopwatch = Stopwatch.createStarted();
    return () -> stopwatch.elapsed().compareTo(time) < 0;
  }

  /** Returns the bytes a second of the blocks that have ended in the time. */
  public double writeBlocks(int writers, Duration time) throws IOException {
    byte[] block = new TestFile("", KernelCluster.BLOCK_BYTES, 0).content();
    BooleanSupplier hasTime = lasting(time);
    AtomicLong bytes = new AtomicLong();
    writeFiles(
        writers,
        hasTime,
        out -> {
          out.write(block);
          out.close();
          bytes.addAndGet(hasTime.getAsBoolean() ? block.length : 0);
        });
    return bytes.get() * 1e3 / time.toMillis();
  }

  /**
   * Each log is rolled now and then, and so gets a new pipeline. Returns the time of each flush.
   */
  public List<Duration> appendToLogs(int logs, BooleanSupplier goesOn) throws IOException {
    byte[] record = new TestFile("", RECORD_BYTES, 0).content();
    List<Duration> flushes = Collections.synchronizedList(new ArrayList<>());
    writeFiles(
        logs,
        goesOn,
        out -> {
          for (int i = 0; i < RECORDS_OF_A_LOG; i++) {
            Stopwatch flush = Stopwatch.createStarted();
            out.write(record);
            out.hsync();
            flushes.add(flush.elapsed());
          }
        });
    return flushes;
  }

  private void writeFiles(
      int threads, BooleanSupplier goesOn, Clients.Task<FSDataOutputStream> content)
      throws IOException {
    Clients.forEach(
        Collections.nCopies(threads, content),
        threads,
        each -> {
          while (goesOn.getAsBoolean()) {
            try (FSDataOutputStream out =
                cluster
                    .fs()
                    .createFile(
                        new TestFile("/synced" + fileNumber.incrementAndGet(), 0, 0).hadoopPath())
                    .syncBlock()
                    .build()) {
              each.run(out);
            }
          }
        });
  }
}
