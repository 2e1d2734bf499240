package io.hdfsentropy.monitor.recovery;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.hdfsentropy.core.recovery.DecodeDecision;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** The nodes that one order keeps busy: a copy's two, or a decode's sources and targets. */
@AutoValue
abstract class Route {
  abstract ImmutableList<DatanodeDescriptor> sources();

  abstract ImmutableList<DatanodeDescriptor> targets();

  abstract boolean isDecode();

  /** How much of a task each source's part is. */
  abstract double weightOfARead();

  static Route ofCopy(DatanodeDescriptor source, DatanodeDescriptor target) {
    return new AutoValue_Route(ImmutableList.of(source), ImmutableList.of(target), false, 1);
  }

  static Route ofDecode(DecodeDecision<DatanodeDescriptor> decode) {
    return new AutoValue_Route(decode.readFrom(), decode.targets(), true, decode.weightOfARead());
  }

  /** The node whose heartbeat fetches the order. */
  final DatanodeDescriptor sender() {
    return (isDecode() ? targets() : sources()).get(0);
  }

  final Iterable<DatanodeDescriptor> nodes() {
    return Iterables.concat(sources(), targets());
  }

  /** The nodes whose heartbeats count it among their transfers, as they serve a connection. */
  final Iterable<DatanodeDescriptor> servers() {
    return isDecode() ? nodes() : targets();
  }

  /** What a running decode takes of Hadoop's stream limit on its decoder. */
  final int streamsOfDecoder() {
    return Math.max(1, Math.max(sources().size(), targets().size()) / 2);
  }

  /** How many times as long as a copy it may take, as a decoder receives all that is read. */
  final double slowness() {
    return Math.max(1, sources().size() * weightOfARead() / 2);
  }

  /** What one of its nodes sends and receives. */
  final long bytesOf(DatanodeDescriptor node, long blockBytes) {
    return isDecode() && node.equals(sender())
        ? DecodeDecision.bytesOfDecoder(sources().size(), targets().size(), blockBytes)
        : blockBytes;
  }
}
