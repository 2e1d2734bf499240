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

  public static Replica of(
      long id, long stamp, long bytes, String source, String type, Collection<String> holders) {
    return new AutoValue_Replica(
        id,
        id,
        stamp,
        bytes,
        false,
        source,
        type,
        ImmutableList.copyOf(holders),
        ImmutableSet.of(),
        ImmutableMap.of());
  }

  /** The internal block at this index, where this replica describes the whole striped group. */
  public final Replica internalBlock(int index, long bytes) {
    return new AutoValue_Replica(
        groupId(),
        groupId() + index,
        generationStamp(),
        bytes,
        true,
        source(),
        storageType(),
        holders(),
        poorSenders(),
        disks());
  }

  public final Replica withHolders(Collection<String> nodes) {
    return with(nodes, poorSenders(), disks());
  }

  public final Replica withPoorSenders(Collection<String> nodes) {
    return with(holders(), nodes, disks());
  }

  public final Replica withDisks(Map<String, String> byHolder) {
    return with(holders(), poorSenders(), byHolder);
  }

  /** The size with checksums, as a node reports it: by default they add four bytes per 512. */
  public final long storedBytes() {
    return bytes() + bytes() / BYTES_PER_CHECKSUM_BYTE;
  }

  /** Identifies the replica in little memory. */
  public final Object key() {
    return Maps.immutableEntry(blockId(), source());
  }

  private Replica with(
      Collection<String> newHolders,
      Collection<String> newPoorSenders,
      Map<String, String> newDisks) {
    return new AutoValue_Replica(
        groupId(),
        blockId(),
        generationStamp(),
        bytes(),
        isStriped(),
        source(),
        storageType(),
        ImmutableList.copyOf(newHolders),
        ImmutableSet.copyOf(newPoorSenders),
        ImmutableMap.copyOf(newDisks));
  }
}
