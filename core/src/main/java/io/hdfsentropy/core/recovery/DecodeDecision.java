package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** The decode to order for a group, or the reason why there is none. */
public final class DecodeDecision<N> {
  final long blockBytes;

  private final CopyOutcome outcome;
  private final ImmutableList<N> readFrom;
  private final ImmutableList<N> spares;
  private final ImmutableList<N> targets;
  private final double weightOfARead;

  DecodeDecision(
      CopyOutcome outcome,
      List<N> readFrom,
      List<N> spares,
      List<N> targets,
      long blockBytes,
      double weightOfARead) {
    this.blockBytes = blockBytes;
    this.weightOfARead = weightOfARead;
    this.outcome = outcome;
    this.readFrom = ImmutableList.copyOf(readFrom);
    this.spares = ImmutableList.copyOf(spares);
    this.targets = ImmutableList.copyOf(targets);
  }

  public CopyOutcome outcome() {
    return outcome;
  }

  /** The sources that the decoder reads while all goes well. */
  public ImmutableList<N> readFrom() {
    return readFrom;
  }

  /** The holders of the other internal blocks, in the order in which it falls back on them. */
  public ImmutableList<N> spares() {
    return spares;
  }

  /** The first of them decodes. */
  public ImmutableList<N> targets() {
    return targets;
  }

  /** How much of a task the read of each source is. */
  public double weightOfARead() {
    return weightOfARead;
  }

  /** A decoder receives all that is read, and sends on the other targets' blocks. */
  public static long bytesOfDecoder(int sources, int targets, long blockBytes) {
    return (sources + targets - 1) * blockBytes;
  }
}
