package io.hdfsentropy.cluster;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** A DataNode's storages of one type. Internal. */
@AutoValue
public abstract class GroupMember {
  public abstract DatanodeInfo node();

  public abstract NodeUsage usage();

  /** The space left on the disks, whatever the allowed fullness. */
  public abstract long freeBytes();

  /** Empty if the disks file describes no node of the group. */
  public abstract Optional<DiskSpec> disks();

  static GroupMember of(
      DatanodeInfo node, NodeUsage usage, long freeBytes, Optional<DiskSpec> disks) {
    return new AutoValue_GroupMember(node, usage, freeBytes, disks);
  }
}
