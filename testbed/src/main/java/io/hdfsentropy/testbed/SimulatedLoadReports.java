package io.hdfsentropy.testbed;

import com.google.common.io.Closer;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** Reports the simulated disks' true rates and load to the NameNode, as the DataNode part would. */
public final class SimulatedLoadReports implements Closeable {
  private final Closer reporters = Closer.create();

  public SimulatedLoadReports(TestCluster cluster) throws IOException {
    for (TestNode node : cluster.nodes()) {
      DatanodeDescriptor descriptor = cluster.descriptor(node);
      List<DiskReporter.Reading> disks =
          Arrays.stream(descriptor.getStorageInfos())
              .map(
                  disk ->
                      new DiskReporter.Reading(
                          disk.getStorageID(),
                          node.hardware().bytesPerSecondOfOne(disk.getStorageType()),
                          0,
                          1))
              .toList();
      DiskReporter reporter = reporters.register(new DiskReporter(cluster, node.address()));
      reporter.repeat(
          () ->
              reporter.report(
                  descriptor.getDatanodeUuid(),
                  disks,
                  DiskReporter.load(disks, disk -> node.disks().takeLoad(disk.storageId()))));
    }
  }

  @Override
  public void close() throws IOException {
    reporters.close();
  }
}
