package io.hdfsentropy.cluster;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.DisksFileException;
import io.hdfsentropy.settings.Settings;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the last good disks file at hand. Asking never does I/O: it starts a check in the
 * background. Internal.
 */
public final class DisksWatcher implements Supplier<DiskTable> {
  private static final Logger LOG = LoggerFactory.getLogger(DisksWatcher.class);
  private static final long CHECK_INTERVAL_MILLIS = 1_000;

  private final DisksLocation location;
  private final String user;
  private final FaultLog faults = new FaultLog(LOG, "Could not check the disks file");
  private final BackgroundTask background = new BackgroundTask("hdfs-entropy-disks-file", faults);

  private volatile DiskTable table = DiskTable.EMPTY;
  private volatile String problem = "";
  private volatile long checkedAtMillis;

  // Touched by one check at a time.
  private @Nullable HashCode lastContent;
  private String lastProblem = "";

  private DisksWatcher(DisksLocation location, String user) {
    this.location = location;
    this.user = user;
  }

  /** Reads the file for the first time. The user, such as "placement", is named in the log. */
  public static DisksWatcher open(Configuration conf, String user) {
    DisksWatcher watcher =
        new DisksWatcher(
            new DisksLocation(
                Settings.DISKS_FILE.getOrDefault(conf, LOG),
                conf.getClassLoader(),
                Settings.RELIABILITY.getOrDefault(conf, LOG)),
            user);
    watcher.check();
    return watcher;
  }

  @Override
  public DiskTable get() {
    if (Time.monotonicNow() - checkedAtMillis >= CHECK_INTERVAL_MILLIS) {
      background.startUnlessRunning(this::check);
    }
    return table;
  }

  /** Why the file on disk is not the one in use; empty if it is, or if there has never been one. */
  public String problem() {
    return problem;
  }

  private void check() {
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
      problem = table.rowCount() == 0 ? "" : absence;
      report(absence);
      return;
    }
    HashCode hash = Hashing.murmur3_128().hashBytes(content.get());
    if (hash.equals(lastContent)) {
      return;
    }
    lastContent = hash;
    DiskTable loaded = location.parse(content.get());
    loaded.warmFrom(table);
    table = loaded;
    lastProblem = "";
    problem = "";
    LOG.info("Loaded {} rows of {} for {}", loaded.rowCount(), quote(location.name()), user);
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
          "{}; {} {}",
          trouble,
          user,
          table.rowCount() == 0 ? "treats all nodes alike" : "keeps the last good file");
    }
  }
}
