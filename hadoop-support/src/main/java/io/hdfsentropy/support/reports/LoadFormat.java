package io.hdfsentropy.support.reports;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.text.Figures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Optional;

/**
 * A node's load in Base64, since a NameNode reads hundreds a second. It holds the ID of the
 * description that it belongs to, the link's load, and for each disk a flag and six floats.
 */
public final class LoadFormat {
  private static final int HEAD_BYTES = Long.BYTES + Float.BYTES;
  private static final int DISK_BYTES = 1 + 6 * Float.BYTES;
  private static final int MAX_CHARACTERS =
      (HEAD_BYTES + DescriptionFormat.MAX_DISKS * DISK_BYTES + 2) / 3 * 4;

  private final ByteBuffer bytes;

  private LoadFormat(ByteBuffer bytes) {
    this.bytes = bytes;
  }

  public static String write(NodeLoad load, long descriptionId) {
    int disks = load.node.disks.size();
    ByteBuffer bytes = ByteBuffer.allocate(HEAD_BYTES + disks * DISK_BYTES);
    bytes.putLong(descriptionId).putFloat((float) load.linkBusy);
    for (int i = 0; i < disks; i++) {
      bytes.position(HEAD_BYTES + i * DISK_BYTES);
      load.ofDisk(i)
          .ifPresent(
              disk ->
                  bytes
                      .put((byte) 1)
                      .putFloat((float) disk.busy())
                      .putFloat((float) disk.streams())
                      .putFloat((float) disk.backlogSeconds())
                      .putFloat((float) disk.latencySeconds())
                      .putFloat((float) disk.readBytesPerSecond())
                      .putFloat((float) disk.slowdown()));
    }
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  public static LoadFormat parse(String text) throws IOException {
    if (text.length() > MAX_CHARACTERS) {
      throw new IOException("the load is longer than " + MAX_CHARACTERS + " characters");
    }
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new IOException("the load is not Base64", e);
    }
    if (bytes.length < HEAD_BYTES) {
      throw new IOException("the load is cut short");
    }
    return new LoadFormat(ByteBuffer.wrap(bytes));
  }

  public long descriptionId() {
    return bytes.getLong(0);
  }

  /** An implausible value is left out, and the action given runs once for each. */
  public NodeLoad read(MeasuredNode node, Runnable onImplausible) throws IOException {
    if (bytes.capacity() != HEAD_BYTES + node.disks.size() * DISK_BYTES) {
      throw new IOException("the load is not that of " + Figures.count(node.disks.size(), "disk"));
    }
    bytes.position(Long.BYTES);
    double linkBusy = bytes.getFloat();
    if (!(linkBusy >= 0 && linkBusy <= 1)) {
      onImplausible.run();
      linkBusy = 0;
    }
    ImmutableList.Builder<Optional<DiskLoad>> loads =
        ImmutableList.builderWithExpectedSize(node.disks.size());
    while (bytes.hasRemaining()) {
      boolean isKnown = bytes.get() != 0;
      DiskLoad load =
          DiskLoad.of(
              bytes.getFloat(),
              bytes.getFloat(),
              bytes.getFloat(),
              bytes.getFloat(),
              bytes.getFloat(),
              bytes.getFloat());
      if (isKnown && !load.isPlausible()) {
        onImplausible.run();
        isKnown = false;
      }
      loads.add(isKnown ? Optional.of(load) : Optional.empty());
    }
    return new NodeLoad(node, loads.build(), linkBusy);
  }
}
