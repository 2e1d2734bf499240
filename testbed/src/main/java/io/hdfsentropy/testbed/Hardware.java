package io.hdfsentropy.testbed;

import com.google.common.collect.ImmutableList;
import java.util.Collections;
import org.apache.hadoop.fs.StorageType;

/**
 * One kind of DataNode. The three stock kinds are those of the reference cluster: so slow that the
 * disks, and not two CPU cores, are the bottleneck.
 *
 * @param name the stem of the host names, as in {@code slow1}
 * @param mibPerSecond the rate of all the node's disks of one storage type together
 * @param capacityBytes the capacity of each storage
 * @param nonDfsBytes the space on each storage that other programs have taken
 */
public record Hardware(
    String name,
    double mibPerSecond,
    double powerOnHours,
    long capacityBytes,
    long nonDfsBytes,
    ImmutableList<StorageType> storageTypes) {
  public static final long MIB = 1 << 20;

  public static Hardware slow() {
    return of("slow", 2);
  }

  public static Hardware medium() {
    return of("medium", 4);
  }

  public static Hardware fast() {
    return of("fast", 8);
  }

  public static Hardware of(String name, double mibPerSecond) {
    return new Hardware(name, mibPerSecond, 0, 4096 * MIB, 0, ImmutableList.of(StorageType.DISK));
  }

  public Hardware aged(double hours) {
    return new Hardware(name, mibPerSecond, hours, capacityBytes, nonDfsBytes, storageTypes);
  }

  public Hardware capacity(long bytes) {
    return new Hardware(name, mibPerSecond, powerOnHours, bytes, nonDfsBytes, storageTypes);
  }

  public Hardware nonDfs(long bytes) {
    return new Hardware(name, mibPerSecond, powerOnHours, capacityBytes, bytes, storageTypes);
  }

  /** All nodes of a cluster must have equally many storages. */
  public Hardware storages(StorageType... types) {
    return new Hardware(
        name, mibPerSecond, powerOnHours, capacityBytes, nonDfsBytes, ImmutableList.copyOf(types));
  }

  /** The same rate and capacity from this many disks, of which one stream gets one. */
  public Hardware disks(int count) {
    return capacity(capacityBytes / count)
        .nonDfs(nonDfsBytes / count)
        .storages(Collections.nCopies(count, StorageType.DISK).toArray(StorageType[]::new));
  }

  double bytesPerSecondOfOne(StorageType type) {
    return bytesPerSecond() / Collections.frequency(storageTypes, type);
  }

  public double bytesPerSecond() {
    return mibPerSecond * MIB;
  }

  /** The chance that a read meets a fault (1 - R). */
  public double faultChance() {
    return Math.min(1, powerOnHours / 60_000);
  }

  /** The mean rate if faulty reads cost three times as much (w). */
  public double effectiveBytesPerSecond() {
    return bytesPerSecond() / (1 + 2 * faultChance());
  }
}
