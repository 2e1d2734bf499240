package io.hdfsentropy.core.moves;

import com.google.auto.value.AutoValue;
import java.time.Duration;

/** The operator's limits on the moves of one iteration. */
@AutoValue
public abstract class MoveLimits {
  abstract int maxMoves();

  abstract int maxMovesPerNode();

  abstract int maxSources();

  abstract long maxBytesPerNode();

  public abstract long maxListingBytes();

  public abstract long minBlockBytes();

  abstract boolean replicasMayBePinned();

  abstract Duration restAfterRefusal();

  /** Returns a builder in which no limit is set. */
  public static Builder builder() {
    return new AutoValue_MoveLimits.Builder()
        .maxMoves(Integer.MAX_VALUE)
        .maxMovesPerNode(Integer.MAX_VALUE)
        .maxSources(Integer.MAX_VALUE)
        .maxBytesPerNode(Long.MAX_VALUE)
        .maxListingBytes(Long.MAX_VALUE)
        .minBlockBytes(1)
        .replicasMayBePinned(false)
        .restAfterRefusal(Duration.ZERO);
  }

  @AutoValue.Builder
  public abstract static class Builder {
    public abstract Builder maxMoves(int value);

    public abstract Builder maxMovesPerNode(int value);

    public abstract Builder maxSources(int value);

    public abstract Builder maxBytesPerNode(long value);

    public abstract Builder maxListingBytes(long value);

    public abstract Builder minBlockBytes(long value);

    public abstract Builder replicasMayBePinned(boolean value);

    public abstract Builder restAfterRefusal(Duration value);

    public abstract MoveLimits build();
  }
}
