package io.hdfsentropy.testbed;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.ConcurrentMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.datanode.DataStorage;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsDatasetFactory;

/** Gives a DataNode Hadoop's real dataset behind {@link SimulatedDisks}. */
public final class SimulatedDiskFactory extends FsDatasetSpi.Factory<FsDatasetSpi<?>> {
  private static final String NODE_ID_KEY = "testbed.node.id";

  /** Hadoop creates this class by name, so only a string can tell it which node it serves. */
  private static final ConcurrentMap<String, TestNode> NODES =
      new MapMaker().weakValues().makeMap();

  /** The settings that put a DataNode on this node's disks. */
  static Configuration settingsFor(TestNode node) {
    String id = UUID.randomUUID().toString();
    NODES.put(id, node);
    Configuration conf = new Configuration(false);
    conf.set(
        DFSConfigKeys.DFS_DATANODE_FSDATASET_FACTORY_KEY, SimulatedDiskFactory.class.getName());
    conf.set(NODE_ID_KEY, id);
    return conf;
  }

  @Override
  public FsDatasetSpi<?> newInstance(DataNode datanode, DataStorage storage, Configuration conf)
      throws IOException {
    return SimulatedDataset.wrap(
        new FsDatasetFactory().newInstance(datanode, storage, conf),
        requireNonNull(NODES.get(conf.get(NODE_ID_KEY))));
  }
}
