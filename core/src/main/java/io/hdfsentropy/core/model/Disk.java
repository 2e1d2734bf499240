package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;

/** One data directory of a DataNode, which Hadoop calls a storage. It is usually a whole disk. */
@AutoValue
public abstract class Disk {
  public static final String DEFAULT_TYPE = "DISK";

  public abstract String id();

  public abstract String storageType();

  public abstract long capacityBytes();

  public abstract long usedBytes();

  /** The free space, which other programs' files reduce too. */
  public abstract long remainingBytes();

  public static Disk of(String id, String type, long capacity, long used, long remaining) {
    return new AutoValue_Disk(id, type, capacity, used, remaining);
  }

  /** Returns one disk that stands for all of a node's disks, where only their sums are known. */
  public static Disk total(long capacity, long used, long remaining) {
    return of("", DEFAULT_TYPE, capacity, used, remaining);
  }
}
