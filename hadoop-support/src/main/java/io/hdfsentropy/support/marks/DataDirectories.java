package io.hdfsentropy.support.marks;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.ImmutableList;
import com.google.common.io.ByteStreams;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;

/**
 * A host's data directories, named as its DataNode names them. No call waits for a disk that hangs.
 */
public final class DataDirectories {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private static final int MAX_VERSION_BYTES = 1 << 20;

  private DataDirectories() {}

  public static ImmutableList<Path> of(Configuration conf) {
    return DataNode.getStorageLocations(conf).stream()
        .filter(
            location ->
                location.getStorageType() != StorageType.PROVIDED
                    && !location.getStorageType().isTransient())
        .map(location -> Paths.get(location.getUri()).normalize())
        .collect(toImmutableList());
  }

  public static Path of(FsVolumeSpi volume) {
    return Paths.get(volume.getBaseURI()).normalize();
  }

  /** Returns Hadoop's ID of the storage; empty if the disk does not give it in time. */
  public static Optional<String> storageIdIn(Path directory) throws InterruptedException {
    FutureTask<Optional<String>> read =
        new FutureTask<>(
            () -> {
              Properties version = new Properties();
              try (InputStream in = Files.newInputStream(directory.resolve("current/VERSION"))) {
                version.load(ByteStreams.limit(in, MAX_VERSION_BYTES));
              }
              return Optional.ofNullable(version.getProperty("storageID"));
            });
    Thread reader = new Thread(read, "hdfs-entropy-storage-id");
    reader.setDaemon(true);
    reader.start();
    try {
      return read.get(PATIENCE.toMillis(), MILLISECONDS);
    } catch (ExecutionException | TimeoutException e) {
      return Optional.empty();
    }
  }
}
