package io.hdfsentropy.core.model;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableSet;

/** The names under which the disks file can refer to a DataNode. */
@AutoValue
public abstract class NodeAddress {
  public abstract String hostName();

  public abstract String ipAddress();

  public abstract int port();

  public static NodeAddress of(String hostName, String ipAddress, int port) {
    return new AutoValue_NodeAddress(
        HostNames.canonical(hostName), HostNames.canonical(ipAddress), port);
  }

  /** The node's names, the most telling first. */
  public final ImmutableSet<String> names() {
    return ImmutableSet.of(hostName(), ipAddress(), HostNames.shortName(hostName()));
  }
}
