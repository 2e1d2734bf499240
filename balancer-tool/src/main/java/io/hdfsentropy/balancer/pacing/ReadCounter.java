package io.hdfsentropy.balancer.pacing;

import com.google.common.base.Throwables;
import io.hdfsentropy.core.pacing.ReadSample;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns one DataNode's running count of reads into samples. One thread at a time may ask. */
final class ReadCounter {
  private static final Logger LOG = LoggerFactory.getLogger(ReadCounter.class);
  private static final int FAILURES_UNTIL_UNREACHABLE = 3;
  private static final int POLLS_UNTIL_RETRY = 100;

  /** DataNodes time reads in whole milliseconds. */
  private static final double LEAST_READ_MILLIS = 0.5;

  private volatile int failuresInARow;
  private int pollsToSkip;
  private long reads = -1;
  private long changedAtMillis;

  boolean isUnreachable() {
    return failuresInARow >= FAILURES_UNTIL_UNREACHABLE;
  }

  /** Returns the reads since the last sample; empty while the count stands still or is cached. */
  Optional<ReadSample> sample(DatanodeInfo node, DataNodeJmx jmx) {
    if (pollsToSkip > 0) {
      pollsToSkip--;
      return Optional.empty();
    }
    try {
      DataNodeJmx.Reading reading = jmx.read(node);
      failuresInARow = 0;
      return reading.reads() == reads ? Optional.empty() : advance(node, reading);
    } catch (IOException | IllegalArgumentException e) {
      failed(node, e);
      return Optional.empty();
    }
  }

  private Optional<ReadSample> advance(DatanodeInfo node, DataNodeJmx.Reading reading) {
    // The count falls when the DataNode restarts.
    long finished = reads < 0 ? 0 : reading.reads() - reads;
    long from = changedAtMillis;
    reads = reading.reads();
    changedAtMillis = Time.monotonicNow();
    return finished <= 0 || changedAtMillis == from
        ? Optional.empty()
        : Optional.of(
            ReadSample.of(
                node.getDatanodeUuid(),
                from,
                changedAtMillis,
                finished,
                finished * Math.max(LEAST_READ_MILLIS, reading.meanMillis()) / 1000));
  }

  private void failed(DatanodeInfo node, Exception cause) {
    int failures = failuresInARow + 1;
    failuresInARow = failures;
    pollsToSkip = isUnreachable() ? POLLS_UNTIL_RETRY : 0;
    if (failures == FAILURES_UNTIL_UNREACHABLE) {
      LOG.info(
          "Cannot read the JMX of {}, and goes by its heartbeats: {}",
          node,
          UserText.oneLine(Throwables.getRootCause(cause).toString()));
    }
  }
}
