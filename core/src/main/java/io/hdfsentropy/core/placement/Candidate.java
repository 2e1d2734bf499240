package io.hdfsentropy.core.placement;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.balance.NodeUsage;

/** A node that could take new blocks of one storage type. */
@AutoValue
public abstract class Candidate<N> {
  public abstract N node();

  public abstract String rack();

  public abstract NodeUsage usage();

  public static <N> Candidate<N> of(N node, String rack, NodeUsage usage) {
    return new AutoValue_Candidate<>(node, rack, usage);
  }
}
