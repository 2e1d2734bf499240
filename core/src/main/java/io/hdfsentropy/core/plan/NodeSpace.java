package io.hdfsentropy.core.plan;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.disks.NodeAddress;
import java.util.Optional;

/** A DataNode's storages of one type, as a NameNode reports them. */
@AutoValue
public abstract class NodeSpace {
  /** For reports that do not tell the types apart. */
  public static final String DEFAULT_TYPE = "DISK";

  public abstract String host();

  public abstract String ipAddress();

  public abstract int port();

  public abstract String storageType();

  public abstract long capacityBytes();

  public abstract long usedBytes();

  /** Leaves out what other programs have taken. */
  public abstract long remainingBytes();

  public static Builder builder() {
    return new AutoValue_NodeSpace.Builder().storageType(DEFAULT_TYPE);
  }

  public final NodeAddress address() {
    return NodeAddress.of(host(), ipAddress(), port());
  }

  /** Counts non-DFS use, as max-fullness does. */
  public final double fullness() {
    return capacityBytes() == 0 ? 1 : 1 - (double) remainingBytes() / capacityBytes();
  }

  /** Without disks, capacity stands in for rate, so that equal load is equal utilisation. */
  public final NodeUsage usage(String id, Optional<DiskSpec> disks, double maxFullness) {
    long cap =
        Math.max(
            0, usedBytes() + remainingBytes() - Math.round(capacityBytes() * (1 - maxFullness)));
    return NodeUsage.of(
        id, usedBytes(), cap, disks.map(DiskSpec::weightedRate).orElse((double) capacityBytes()));
  }

  /** Builds a {@link NodeSpace}. */
  @AutoValue.Builder
  public abstract static class Builder {
    public abstract Builder host(String value);

    public abstract Builder ipAddress(String value);

    public abstract Builder port(int value);

    public abstract Builder storageType(String value);

    public abstract Builder capacityBytes(long value);

    public abstract Builder usedBytes(long value);

    public abstract Builder remainingBytes(long value);

    public abstract NodeSpace build();
  }
}
