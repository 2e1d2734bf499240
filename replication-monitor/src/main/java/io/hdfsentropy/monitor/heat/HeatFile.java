package io.hdfsentropy.monitor.heat;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Comparators;
import com.google.common.hash.Hashing;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.UserFiles;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Clock;
import java.time.Duration;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.common.Storage;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the heat over a restart. The file holds a mark, its version, the block pool's ID, the time,
 * the heat by inode, and a CRC-32 of all that. Losing it loses only the order of recovery.
 */
public final class HeatFile {
  public static final String NAME = "hdfs-entropy-heat";

  private static final Logger LOG = LoggerFactory.getLogger(HeatFile.class);
  private static final int MARK = 0x48454154; // "HEAT"
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 4 << 20;

  /** A crash loses at most this much, and a write of a few megabytes this often costs nothing. */
  private static final Duration MAX_UNSAVED = Duration.ofMinutes(2);

  private final Path file;
  private final String blockPoolId;
  private final HeatTracker heat;
  private final Clock clock;
  private long savedChanges;
  private boolean isFailing;

  HeatFile(Path file, String blockPoolId, HeatTracker heat, Clock clock) {
    this.file = file;
    this.blockPoolId = blockPoolId;
    this.heat = heat;
    this.clock = clock;
  }

  /**
   * The file lies beside the fsimage, where a format removes it. One level up, it would make an
   * emptied directory look used to {@code -bootstrapStandby}.
   */
  public static HeatFile of(FSNamesystem namesystem, Configuration conf, HeatTracker heat) {
    URI directory = FSNamesystem.getNamespaceDirs(conf).iterator().next();
    return new HeatFile(
        Paths.get(directory.getPath(), Storage.STORAGE_DIR_CURRENT, NAME),
        namesystem.getBlockPoolId(),
        heat,
        Clock.systemUTC());
  }

  public Duration saveInterval() {
    return Comparators.min(MAX_UNSAVED, heat.period());
  }

  /** A file that cannot be used is ignored with a warning, and replaced by the next save. */
  public synchronized void load() {
    if (!Files.exists(file)) {
      return;
    }
    try {
      read(UserFiles.read(file.toString(), MAX_BYTES));
      savedChanges = heat.changes();
      LOG.info("Loaded the heat of {} files", heat.fileCount());
    } catch (IOException e) {
      LOG.warn(
          "Ignoring the saved heat in {}: {}",
          quote(file.toString()),
          UserText.oneLine(UserText.causeOf(e)));
    }
  }

  /** Writes only if there is something new. */
  public synchronized void save() {
    long changes = heat.changes();
    if (changes == savedChanges) {
      return;
    }
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.writeInt(MARK);
    out.writeInt(VERSION);
    out.writeUTF(blockPoolId);
    out.writeLong(clock.millis());
    HeatFormat.write(heat.heatByInode(), out);
    out.writeInt(Hashing.crc32().hashBytes(out.toByteArray()).asInt());
    try {
      UserFiles.write(file.toString(), out.toByteArray());
      savedChanges = changes;
      isFailing = false;
    } catch (IOException e) {
      if (!isFailing && !Thread.currentThread().isInterrupted()) {
        LOG.warn(
            "The heat would not outlive a restart: {}",
            UserText.oneLine(String.valueOf(e.getMessage())));
      }
      isFailing = true;
    }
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
