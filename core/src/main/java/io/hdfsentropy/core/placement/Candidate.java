package io.hdfsentropy.core.placement;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.model.NodeUsage;

/** A node that could take new blocks of one storage type. */
@AutoValue
abstract class Candidate<N> {
  abstract N node();

  abstract String rack();

  abstract NodeUsage usage();

  /** The space left on the disks, whatever the allowed fullness. */
  abstract long freeBytes();

  static <N> Candidate<N> of(N node, String rack, NodeUsage usage, long freeBytes) {
    return new AutoValue_Candidate<>(node, rack, usage, freeBytes);
  }
}
