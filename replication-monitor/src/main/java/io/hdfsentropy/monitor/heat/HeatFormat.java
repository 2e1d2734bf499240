package io.hdfsentropy.monitor.heat;

import com.google.common.collect.Maps;
import com.google.common.collect.Range;
import com.google.common.io.ByteArrayDataOutput;
import io.hdfsentropy.core.heat.HeatSnapshot;
import java.io.DataInput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** A figure for each of many inodes, as it is saved and sent: their number, then the pairs. */
public final class HeatFormat {
  /** The largest that the figures of a full table can be. */
  public static final int MAX_BYTES =
      Long.BYTES + Integer.BYTES + HeatTracker.MAX_FILES * (Long.BYTES + Double.BYTES);

  private HeatFormat() {}

  public static void writeHeat(HeatSnapshot snapshot, ByteArrayDataOutput out) {
    out.writeLong(snapshot.accesses);
    write(snapshot.heats, out);
  }

  public static void writeOpens(Map<Long, Integer> opens, ByteArrayDataOutput out) {
    write(opens, out);
  }

  private static void write(Map<Long, ? extends Number> byInode, ByteArrayDataOutput out) {
    out.writeInt(byInode.size());
    byInode.forEach(
        (inode, figure) -> {
          out.writeLong(inode);
          out.writeDouble(figure.doubleValue());
        });
  }

  public static HeatSnapshot readHeat(DataInput in) throws IOException {
    long accesses = in.readLong();
    return new HeatSnapshot(read(in, Range.closed(0.0, 1.0)), accesses);
  }

  public static Map<Long, Integer> readOpens(DataInput in) throws IOException {
    return Maps.transformValues(
        read(in, Range.closed(1.0, (double) Integer.MAX_VALUE)), Double::intValue);
  }

  private static Map<Long, Double> read(DataInput in, Range<Double> range) throws IOException {
    int count = in.readInt();
    if (count < 0 || count > HeatTracker.MAX_FILES) {
      throw new IOException(
          "it lists " + count + " files, and the limit is " + HeatTracker.MAX_FILES);
    }
    Map<Long, Double> byInode = new HashMap<>();
    for (int i = 0; i < count; i++) {
      long inode = in.readLong();
      double figure = in.readDouble();
      if (!range.contains(figure)) {
        throw new IOException("it holds the figure " + figure + ", which is out of range");
      }
      byInode.put(inode, figure);
    }
    return byInode;
  }
}
