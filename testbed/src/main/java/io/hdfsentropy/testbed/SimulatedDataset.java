package io.hdfsentropy.testbed;

import com.google.common.reflect.Reflection;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.server.datanode.ReplicaHandler;
import org.apache.hadoop.hdfs.server.datanode.ReplicaInPipeline;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsDatasetSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.ReplicaOutputStreams;
import org.apache.hadoop.hdfs.server.protocol.StorageReport;

/**
 * Slows a real dataset down to its disks' rates and reports their capacity. Files and checksums
 * stay real. It is a dynamic proxy because the interface differs between Hadoop's releases.
 */
final class SimulatedDataset {
  private final FsDatasetSpi<?> dataset;
  private final TestNode node;
  private final SimulatedDisks disks;

  private SimulatedDataset(FsDatasetSpi<?> dataset, TestNode node) {
    this.dataset = dataset;
    this.node = node;
    this.disks = node.disks();
  }

  static FsDatasetSpi<?> wrap(FsDatasetSpi<?> real, TestNode node) {
    SimulatedDataset simulation = new SimulatedDataset(real, node);
    return Reflection.newProxy(
        FsDatasetSpi.class,
        (proxy, method, args) -> {
          if (method.getReturnType() == ReplicaHandler.class && node.disks().refusesWrites()) {
            throw new IOException("The simulated disk refuses new replicas");
          }
          return simulation.adapt(method, args, forward(real, method, args));
        });
  }

  private Object adapt(Method method, Object[] args, Object result) {
    if (result instanceof ReplicaHandler handler) {
      return slowWrites(handler);
    }
    if (result instanceof StorageReport[] reports) {
      return Arrays.stream(reports).map(this::withSimulatedCapacity).toArray(StorageReport[]::new);
    }
    if (method.getName().equals("getBlockInputStream")) {
      disks.log(DiskJournal.Action.BEGAN_READING, ((ExtendedBlock) args[0]).getBlockId());
      return slowReads((InputStream) result, dataset.getVolume((ExtendedBlock) args[0]));
    }
    if (method.getName().equals("finalizeBlock")) {
      disks.log(DiskJournal.Action.FINISHED_WRITING, ((ExtendedBlock) args[0]).getBlockId());
    }
    return result;
  }

  private StorageReport withSimulatedCapacity(StorageReport real) {
    Hardware hardware = disks.hardware();
    long nonDfsBytes = disks.nonDfsBytes(real.getDfsUsed());
    long remaining = Math.max(0, hardware.capacityBytes() - nonDfsBytes - real.getDfsUsed());
    return new StorageReport(
        real.getStorage(),
        real.isFailed(),
        hardware.capacityBytes(),
        real.getDfsUsed(),
        remaining,
        real.getBlockPoolUsed(),
        nonDfsBytes);
  }

  private InputStream slowReads(InputStream real, FsVolumeSpi volume) {
    LongConsumer traffic = node.trafficMeter();
    long cost = disks.nextReadCost();
    return new FilterInputStream(real) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        disks.checkReadable(volume);
        int count = super.read(buffer, offset, length);
        disks.transfer(volume, cost * count);
        traffic.accept(Math.max(0, count));
        return count;
      }
    };
  }

  private ReplicaHandler slowWrites(ReplicaHandler real) {
    ReplicaInPipeline replica =
        Reflection.newProxy(
            ReplicaInPipeline.class,
            (proxy, method, args) -> {
              Object result = forward(real.getReplica(), method, args);
              return result instanceof ReplicaOutputStreams streams
                  ? slowWrites(streams, real.getReplica())
                  : result;
            });
    return new ReplicaHandler(replica, null) {
      @Override
      public void close() throws IOException {
        real.close();
      }
    };
  }

  private ReplicaOutputStreams slowWrites(ReplicaOutputStreams real, ReplicaInPipeline replica) {
    FsVolumeSpi volume = replica.getReplicaInfo().getVolume();
    LongConsumer traffic = node.trafficMeter();
    return new ReplicaOutputStreams(
        real.getDataOut(),
        real.getChecksumOut(),
        real.getChecksum(),
        volume,
        volume.getFileIoProvider()) {
      @Override
      public void writeDataToDisk(byte[] buffer, int offset, int length) throws IOException {
        disks.transfer(volume, length);
        traffic.accept(length);
        super.writeDataToDisk(buffer, offset, length);
      }
    };
  }

  private static Object forward(Object target, Method method, Object[] args) throws Throwable {
    try {
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
