package io.hdfsentropy.monitor.peers;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.hdfsentropy.core.heat.HeatSnapshot;
import io.hdfsentropy.monitor.heat.HeatFormat;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;

/** One NameNode's answer to another: its opens since the last answer, or at first all its heat. */
final class HeatNews {
  /** What a NameNode sends that has just started, and so wants all the heat. */
  static final long NO_RUN = 0;

  /** Hadoop logs a warning for each answer above 1 MiB. */
  static final int MAX_OPENED_FILES = 40_000;

  private static final int MAX_CHARACTERS = 2 * HeatFormat.MAX_BYTES;

  /** Tells the answering NameNode's starts apart, since each begins its log of opens anew. */
  final long run;

  final long position;
  final HeatSnapshot heat;
  final Map<Long, Integer> opens;

  HeatNews(long run, long position, HeatSnapshot heat, Map<Long, Integer> opens) {
    this.run = run;
    this.position = position;
    this.heat = heat;
    this.opens = opens;
  }

  static HeatNews parse(String message) throws IOException {
    if (message.length() > MAX_CHARACTERS) {
      throw new IOException("its answer is longer than " + MAX_CHARACTERS + " characters");
    }
    try {
      DataInput in =
          new DataInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(message)));
      return new HeatNews(
          in.readLong(), in.readLong(), HeatFormat.readHeat(in), HeatFormat.readOpens(in));
    } catch (IllegalArgumentException | EOFException e) {
      throw new IOException("its answer is malformed", e);
    }
  }

  String toMessage() {
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    out.writeLong(run);
    out.writeLong(position);
    HeatFormat.writeHeat(heat, out);
    HeatFormat.writeOpens(opens, out);
    return Base64.getEncoder().encodeToString(out.toByteArray());
  }
}
