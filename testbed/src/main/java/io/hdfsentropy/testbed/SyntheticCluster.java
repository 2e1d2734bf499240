package io.hdfsentropy.testbed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.net.DFSNetworkTopology;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManagerTestUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.FSClusterStats;
import org.apache.hadoop.hdfs.server.blockmanagement.StorageTypeStats;
import org.apache.hadoop.hdfs.server.protocol.DatanodeStorage;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.Time;

/** Hadoop's own records of thousands of DataNodes, with no DataNodes behind them. */
public final class SyntheticCluster {
  public static final int USUAL_DISKS = 12;

  private static final int NODES_PER_RACK = 20;
  private static final long CAPACITY = 100L << 40;

  public final NetworkTopology topology;
  public final List<DatanodeDescriptor> nodes = new ArrayList<>();

  public SyntheticCluster(Configuration conf, int nodeCount) {
    this(conf, nodeCount, USUAL_DISKS);
  }

  public SyntheticCluster(Configuration conf, int nodeCount, int disks) {
    topology = DFSNetworkTopology.getInstance(conf);
    Random random = new Random(1);
    for (int i = 0; i < nodeCount; i++) {
      String host = "gen" + i % 3 + "-" + i + ".example.com";
      String address = "127.1." + i / 250 + "." + (i % 250 + 1);
      DatanodeDescriptor node =
          new DatanodeDescriptor(
              new DatanodeID(
                  address, host, new UUID(random.nextLong(), i).toString(), 9866, 9864, 9865, 9867),
              "/rack" + i / NODES_PER_RACK);
      for (int disk = 0; disk < disks; disk++) {
        long used = CAPACITY / disks / 100 * (30 + random.nextInt(20));
        BlockManagerTestUtil.updateStorage(node, new DatanodeStorage(host + disk))
            .setUtilizationForTesting(CAPACITY / disks, used, CAPACITY / disks - used, used);
      }
      topology.add(node);
      nodes.add(node);
    }
    heartbeat();
  }

  /** Settings that name a disks file for the three generations of nodes. */
  public static Configuration settings() throws IOException {
    Path file =
        Files.writeString(
            Files.createTempFile("disks", ".csv"),
            "host,rate_mb_per_s\ngen0-*,600\ngen1-*,1200\ngen2-*,2400\n");
    file.toFile().deleteOnExit();
    Configuration conf = new HdfsConfiguration();
    conf.set("dfs.entropy.disks.file", file.toString());
    return conf;
  }

  public void heartbeat() {
    for (DatanodeDescriptor node : nodes) {
      node.setLastUpdateMonotonic(Time.monotonicNow());
      node.setXceiverCount(ThreadLocalRandom.current().nextInt(2, 8));
    }
  }

  public FSClusterStats stats() {
    return new FSClusterStats() {
      @Override
      public int getTotalLoad() {
        return (int) (nodes.size() * getInServiceXceiverAverage());
      }

      @Override
      public boolean isAvoidingStaleDataNodesForWrite() {
        return false;
      }

      @Override
      public int getNumDatanodesInService() {
        return nodes.size();
      }

      @Override
      public double getInServiceXceiverAverage() {
        return 4.5;
      }

      @Override
      public double getInServiceXceiverAverageForVolume() {
        return getInServiceXceiverAverage() / USUAL_DISKS;
      }

      @Override
      public Map<StorageType, StorageTypeStats> getStorageTypeStats() {
        return Map.of();
      }
    };
  }
}
