package io.hdfsentropy.core.recovery;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Doubles;
import java.util.List;

/** The decode to order for a group, or the reason why there is none. */
public final class DecodeDecision<N> {
  private final CopyOutcome outcome;
  private final ImmutableList<N> readFrom;
  private final ImmutableList<N> spares;
  private final ImmutableList<N> targets;

  DecodeDecision(CopyOutcome outcome, List<N> readFrom, List<N> spares, List<N> targets) {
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

  /**
   * How much of a task one source's read is. The reads of a small group together count as one copy,
   * or files of a few megabytes would be rebuilt as slowly as full blocks.
   */
  public static double weightOfARead(int sources, long blockBytes, long fullBlockBytes) {
    return Doubles.constrainToRange((double) blockBytes / fullBlockBytes, 1.0 / sources, 1);
  }

  /** A decoder receives all that is read, and sends on the other targets' blocks. */
  public static long bytesOfDecoder(int sources, int targets, long blockBytes) {
    return (sources + targets - 1) * blockBytes;
  }
}
