package io.hdfsentropy.monitor.heat;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.UserFiles;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.common.Storage;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the heat over a restart. The file holds a mark, its version, the block pool's ID, the time,
 * a period's opens, the heat by inode, and a CRC-32 of all that. Losing it loses only the order of
 * recovery.
 */
public final class HeatFile {
  public static final String NAME = "hdfs-entropy-heat";

  private static final Logger LOG = LoggerFactory.getLogger(HeatFile.class);
  private static final int MARK = 0x48454154; // "HEAT"
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 4 << 20;

  /** A crash loses at most this much, and a write of a few megabytes this often costs nothing. */
  private static final Duration MAX_UNSAVED = Duration.ofMinutes(2);

  private final ImmutableList<Path> nameDirectories;
  private final String blockPoolId;
  private final HeatTracker heat;
  private final Clock clock;
  private long savedChanges;
  private boolean isFailing;

  HeatFile(List<Path> nameDirectories, String blockPoolId, HeatTracker heat, Clock clock) {
    this.nameDirectories = ImmutableList.copyOf(nameDirectories);
    this.blockPoolId = blockPoolId;
    this.heat = heat;
    this.clock = clock;
  }

  public static HeatFile of(FSNamesystem namesystem, Configuration conf, HeatTracker heat) {
    return new HeatFile(
        FSNamesystem.getNamespaceDirs(conf).stream()
            .map(directory -> Paths.get(directory.getPath()))
            .collect(toImmutableList()),
        namesystem.getBlockPoolId(),
        heat,
        Clock.systemUTC());
  }

  public Duration saveInterval() {
    return Comparators.min(MAX_UNSAVED, heat.period());
  }

  /** Loads the newest file that can be used. Any newer one is ignored with a warning. */
  public synchronized void load() {
    List<Path> files = new ArrayList<>();
    for (Path directory : nameDirectories) {
      deleteDrafts(directory.resolve(Storage.STORAGE_DIR_CURRENT));
      files.add(fileIn(directory));
      // An upgrade of Hadoop moves the file there.
      files.add(directory.resolve(Storage.STORAGE_DIR_PREVIOUS).resolve(NAME));
    }
    files.removeIf(file -> !Files.exists(file));
    files.sort(Comparator.comparingLong(file -> -file.toFile().lastModified()));
    for (Path file : files) {
      try {
        read(UserFiles.read(file.toString(), MAX_BYTES));
        savedChanges = heat.changes();
        LOG.info("Loaded the heat of {} files", heat.fileCount());
        return;
      } catch (IOException e) {
        LOG.warn(
            "Ignoring the saved heat in {}: {}",
            quote(file.toString()),
            UserText.oneLine(UserText.causeOf(e)));
      }
    }
  }

  /** Writes to the first name directory that works, and only if there is something new. */
  public synchronized void save() {
    long changes = heat.changes();
    if (changes == savedChanges) {
      return;
    }
    byte[] content = content();
    String cause = "";
    for (Path directory : nameDirectories) {
      try {
        UserFiles.write(fileIn(directory).toString(), content);
        savedChanges = changes;
        isFailing = false;
        return;
      } catch (IOException e) {
        cause = String.valueOf(e.getMessage());
      }
    }
    if (!isFailing && !Thread.currentThread().isInterrupted()) {
      LOG.warn("The heat would not outlive a restart: {}", UserText.oneLine(cause));
    }
    isFailing = true;
  }

  /**
   * The file lies beside the fsimage, where a format removes it. One level up, it would make an
   * emptied directory look used to {@code -bootstrapStandby}.
   */
  private static Path fileIn(Path nameDirectory) {
    return nameDirectory.resolve(Storage.STORAGE_DIR_CURRENT).resolve(NAME);
  }

  private static void deleteDrafts(Path directory) {
    try {
      UserFiles.deleteDraftsIn(directory);
    } catch (IOException e) {
      LOG.debug("Could not tidy up {}", directory, e);
    }
  }

  private byte[] content() {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.writeInt(MARK);
    out.writeInt(VERSION);
    out.writeUTF(blockPoolId);
    out.writeLong(clock.millis());
    HeatFormat.writeHeat(heat.snapshot(), out);
    out.writeInt(Hashing.crc32().hashBytes(out.toByteArray()).asInt());
    return out.toByteArray();
  }

  private void read(byte[] content) throws IOException {
    DataInput in = new DataInputStream(new ByteArrayInputStream(content));
    if (content.length < 3 * Integer.BYTES || in.readInt() != MARK) {
      throw new IOException("it is not a heat file");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException(
          "it is of version " + version + ", and this release reads version " + VERSION);
    }
    int checked = content.length - Integer.BYTES;
    if (Hashing.crc32().hashBytes(content, 0, checked).asInt()
        != ByteBuffer.wrap(content).getInt(checked)) {
      throw new IOException("it is damaged, as its checksum is wrong");
    }
    String savedPool = in.readUTF();
    if (!savedPool.equals(blockPoolId)) {
      throw new IOException(
          "it is from another namespace, that of the block pool " + quote(savedPool));
    }
    Duration age = Duration.ofMillis(clock.millis() - in.readLong());
    heat.adopt(HeatFormat.readHeat(in), age);
  }
}
