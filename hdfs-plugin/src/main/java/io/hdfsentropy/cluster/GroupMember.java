package io.hdfsentropy.cluster;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.plan.NodeSpace;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** A DataNode's storages of one type. Internal. */
@AutoValue
public abstract class GroupMember {
  public abstract DatanodeInfo node();

  public abstract NodeUsage usage();

  public abstract NodeSpace space();

  /** One for each data directory, which is usually a disk. */
  public abstract int storageCount();

  /** Empty if the disks file describes no node of the group. */
  public abstract Optional<DiskSpec> disks();

  static GroupMember of(
      DatanodeInfo node,
      NodeUsage usage,
      NodeSpace space,
      int storageCount,
      Optional<DiskSpec> disks) {
    return new AutoValue_GroupMember(node, usage, space, storageCount, disks);
  }
}
