package io.hdfsentropy.support.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateSource;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.runtime.BackgroundTask;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.Settings;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a NameNode's last good disks file. Asking never does I/O, but starts a check of the file in
 * the background.
 */
public final class DisksFileWatcher implements RateSource {
  private static final Logger LOG = LoggerFactory.getLogger(DisksFileWatcher.class);
  private static final long CHECK_INTERVAL_MILLIS = 1_000;
  private static final String WITHOUT_A_FILE =
      "treats all nodes alike, unless they measure their own disks";

  private final FaultLog faults = new FaultLog(LOG, "Could not check the disks file");
  private final BackgroundTask background = new BackgroundTask("hdfs-entropy-disks-file", faults);

  private volatile RateSnapshot snapshot = RateSnapshot.EMPTY;
  private volatile String problem = "";
  private volatile long checkedAtMillis;

  // Guarded by this.
  private DisksLocation location;
  private @Nullable HashCode lastContent;
  private String lastProblem = "";

  /** Reads the file before it returns. */
  public DisksFileWatcher(Configuration conf) {
    location = locationIn(conf);
    check();
  }

  @Override
  public RateSnapshot current() {
    if (Time.monotonicNow() - checkedAtMillis >= CHECK_INTERVAL_MILLIS) {
      background.startUnlessRunning(this::check);
    }
    return snapshot;
  }

  /** Why the file on disk is not the one in use; empty if it is, or if there has never been one. */
  public String problem() {
    return problem;
  }

  /** Reads the file that these settings name, which replace the earlier ones. */
  public synchronized void follow(Configuration conf) {
    DisksLocation newLocation = locationIn(conf);
    lastContent = newLocation.model() == location.model() ? lastContent : null;
    location = newLocation;
    check();
  }

  private synchronized void check() {
    try {
      reloadIfChanged();
    } catch (DisksFileException e) {
      problem = String.valueOf(e.getMessage());
      report(problem);
    } catch (RuntimeException | LinkageError e) {
      problem = "Could not check " + quote(location.name()) + ": " + quote(e.toString());
      faults.record(e);
    } finally {
      checkedAtMillis = Time.monotonicNow();
    }
  }

  /** Compares contents, since an edit need change neither the size nor the coarse timestamp. */
  private void reloadIfChanged() throws DisksFileException {
    Optional<byte[]> content = read();
    if (!content.isPresent()) {
      String absence = "There is no disks file " + quote(location.name()) + " on the class path";
      problem = snapshot.disksFile.rowCount() == 0 ? "" : absence;
      if (problem.isEmpty() && !absence.equals(lastProblem)) {
        // Where the DataNodes measure their disks, that is as it should be.
        lastProblem = absence;
        LOG.info("{}; the NameNode {}", absence, WITHOUT_A_FILE);
      }
      report(absence);
      return;
    }
    HashCode hash = Hashing.murmur3_128().hashBytes(content.get());
    if (hash.equals(lastContent)) {
      return;
    }
    lastContent = hash;
    RateTable loaded = location.parse(content.get());
    snapshot = snapshot.next(loaded);
    lastProblem = "";
    problem = "";
    LOG.info("Loaded {} rows of {}", loaded.rowCount(), quote(location.name()));
    if (!loaded.ignoredColumns().isEmpty()) {
      LOG.info("Ignored the columns {}", quote(String.join(", ", loaded.ignoredColumns())));
    }
  }

  /** A file that comes back after a failure is read anew, even if it is unchanged. */
  private Optional<byte[]> read() throws DisksFileException {
    HashCode before = lastContent;
    lastContent = null;
    Optional<byte[]> content = location.read();
    lastContent = content.isPresent() ? before : null;
    return content;
  }

  private void report(String trouble) {
    if (!trouble.equals(lastProblem)) {
      lastProblem = trouble;
      LOG.warn(
          "{}; the NameNode {}",
          trouble,
          snapshot.disksFile.rowCount() == 0 ? WITHOUT_A_FILE : "keeps the last good file");
    }
  }

  private static DisksLocation locationIn(Configuration conf) {
    return new DisksLocation(
        Settings.DISKS_FILE.getOrDefault(conf, LOG),
        conf.getClassLoader(),
        Settings.RELIABILITY.getOrDefault(conf, LOG));
  }
}
