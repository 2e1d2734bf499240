package org.apache.hadoop.hdfs.server.blockmanagement;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.jspecify.annotations.Nullable;

/**
 * Lets a policy outside Hadoop's package take part in initialisation, whose signature has a
 * package-private type. Internal.
 */
public final class EntropyPolicyBridge {
  private EntropyPolicyBridge() {}

  /** The default policy. */
  public abstract static class Default extends BlockPlacementPolicyDefault {
    @Override
    public final void initialize(
        Configuration conf, FSClusterStats stats, NetworkTopology topology, Host2NodesMap hosts) {
      super.initialize(conf, stats, topology, hosts);
      start(conf, stats, topology);
    }

    /** The stats are null outside a NameNode. */
    protected abstract void start(
        Configuration conf, @Nullable FSClusterStats stats, NetworkTopology topology);
  }
}
