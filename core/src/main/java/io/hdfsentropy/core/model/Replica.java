package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.Map;

/** A replica that could leave its node; for a striped group, the internal block that it holds. */
@AutoValue
public abstract class Replica {
  private static final int BYTES_PER_CHECKSUM_BYTE = 128;

  /** The ID of the block group, or else of the block. */
  public abstract long groupId();

  public abstract long blockId();

  public abstract long generationStamp();

  public abstract long bytes();

  public abstract boolean isStriped();

  /** The ID of the node that has it. */
  public abstract String source();

  public abstract String storageType();

  /** The IDs of the live nodes that have the block, or any part of the group. */
  public abstract ImmutableList<String> holders();

  /** The holders that should send the block only if no other can, as their disks are sick. */
  public abstract ImmutableSet<String> poorSenders();

  /** The storage ID on each holder; empty unless the pace has use for it. */
  public abstract ImmutableMap<String, String> disks();

  /** Whether its file is under a kept path, so that its reader relies on finding it here. */
  public abstract boolean isKept();

  abstract Builder toBuilder();

  public static Replica of(
      long id, long stamp, long bytes, String source, String type, Collection<String> holders) {
    return new AutoValue_Replica.Builder()
        .groupId(id)
        .blockId(id)
        .generationStamp(stamp)
        .bytes(bytes)
        .isStriped(false)
        .source(source)
        .storageType(type)
        .holders(holders)
        .poorSenders(ImmutableSet.of())
        .disks(ImmutableMap.of())
        .isKept(false)
        .build();
  }

  /** The internal block at this index, where this replica describes the whole striped group. */
  public final Replica internalBlock(int index, long bytes) {
    return toBuilder().blockId(groupId() + index).bytes(bytes).isStriped(true).build();
  }

  public final Replica withHolders(Collection<String> nodes) {
    return toBuilder().holders(nodes).build();
  }

  public final Replica withPoorSenders(Collection<String> nodes) {
    return toBuilder().poorSenders(nodes).build();
  }

  public final Replica withDisks(Map<String, String> byHolder) {
    return toBuilder().disks(byHolder).build();
  }

  public final Replica kept() {
    return toBuilder().isKept(true).build();
  }

  /** The size with checksums, as a node reports it: by default they add four bytes per 512. */
  public final long storedBytes() {
    return bytes() + bytes() / BYTES_PER_CHECKSUM_BYTE;
  }

  /** Identifies the replica in little memory. */
  public final Object key() {
    return Maps.immutableEntry(blockId(), source());
  }

  @AutoValue.Builder
  abstract static class Builder {
    abstract Builder groupId(long value);

    abstract Builder blockId(long value);

    abstract Builder generationStamp(long value);

    abstract Builder bytes(long value);

    abstract Builder isStriped(boolean value);

    abstract Builder source(String value);

    abstract Builder storageType(String value);

    abstract Builder holders(Collection<String> value);

    abstract Builder poorSenders(Collection<String> value);

    abstract Builder disks(Map<String, String> value);

    abstract Builder isKept(boolean value);

    abstract Replica build();
  }
}
