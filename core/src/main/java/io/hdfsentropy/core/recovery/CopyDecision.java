package io.hdfsentropy.core.recovery;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The copy to make for a block, or the reason why there is none. */
public final class CopyDecision<N> {

  private final CopyOutcome outcome;
  private final @Nullable N source;
  private final @Nullable N target;

  CopyDecision(CopyOutcome outcome, @Nullable N source, @Nullable N target) {
    this.outcome = outcome;
    this.source = source;
    this.target = target;
  }

  public CopyOutcome outcome() {
    return outcome;
  }

  public N source() {
    return requireNonNull(source, "no source was chosen");
  }

  public N target() {
    return requireNonNull(target, "not a copy");
  }
}
