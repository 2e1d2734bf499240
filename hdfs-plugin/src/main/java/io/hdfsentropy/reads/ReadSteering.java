package io.hdfsentropy.reads;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.Measurements;
import io.hdfsentropy.core.reads.BlockSizes;
import io.hdfsentropy.core.reads.DiskQueue;
import io.hdfsentropy.core.reads.ReadOrder;
import io.hdfsentropy.core.reads.ReadRequest;
import io.hdfsentropy.support.cluster.ClusterViews;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Part;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ToIntBiFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;

/** Feeds a block's replicas, as Hadoop describes them, to a {@link ReadOrder}. Thread-safe. */
final class ReadSteering {
  private static final Duration VIEW_LIFETIME = Duration.ofSeconds(10);

  private final ClusterViews<ReadView> views;
  private final Measurements measurements;
  private final long blockBytes;
  private final long staleMillis;

  @SuppressWarnings("ThreadLocalUsage") // A static field would be shared between NameNodes.
  private final ThreadLocal<ReadRequest> latestRequest = new ThreadLocal<>();

  ReadSteering(NetworkTopology topology, Configuration conf, FaultLog faults) {
    blockBytes = HadoopSettings.blockBytes(conf);

    QueueFactory queues = new QueueFactory(blockBytes, HadoopSettings.heartbeat(conf));
    staleMillis = HadoopSettings.staleInterval(conf).toMillis();
    views =
        new ClusterViews<>(
            Part.STEERING,
            topology,
            conf,
            ReadView.STOCK,
            (storages, nodes, rates, previous) ->
                previous.next(storages.values(), rates.measured, queues),
            VIEW_LIFETIME,
            faults);
    measurements = views.measurements();
  }

  /**
   * Orders the first replicas of the array. Returns false, with the array untouched, if the rate of
   * any is unknown.
   *
   * @param shuffle whether ties are broken at random, or by the order in the array
   */
  boolean order(
      Node reader,
      Node[] replicas,
      int count,
      ToIntBiFunction<Node, Node> distance,
      boolean shuffle) {
    long nowNanos = System.nanoTime();
    long nowMillis = NANOSECONDS.toMillis(nowNanos);
    ReadView view = views.get(nowMillis);
    if (count == 0 || view.isEmpty()) {
      return false;
    }
    ReadOrder<Node> order = new ReadOrder<>(currentRequest(), blockBytes, nowNanos);
    int start = shuffle ? ThreadLocalRandom.current().nextInt(count) : 0;
    for (int i = start; i < start + count; i++) {
      Node replica = replicas[i < count ? i : i - count];
      if (!(replica instanceof DatanodeInfo)) {
        return false;
      }
      DatanodeInfo node = (DatanodeInfo) replica;
      // Hadoop passes stale nodes unless told to avoid them, and 3.3 passes decommissioning ones.
      if (!node.isInService() || nowMillis - node.getLastUpdateMonotonic() >= staleMillis) {
        order.addLastResort(node);
        continue;
      }
      ReadView.Host host = view.host(node);
      if (host == null) {
        return false;
      }
      host.observe(node);
      DiskHealth health = host.healthOf(node);
      if (health.isAvoided()) {
        order.addAvoided(node, health);
        continue;
      }
      DiskQueue disk = host.measuredDiskOf(node, measurements, nowNanos);
      if (disk == null) {
        host.addTo(order, node, distance.applyAsInt(reader, node));
      } else {
        order.add(node, distance.applyAsInt(reader, node), disk);
      }
    }
    order.finish(replicas);
    return true;
  }

  void expectSortsOf(BlockSizes sizes) {
    currentRequest().describe(sizes);
  }

  OptionalDouble remoteReadsOn(DatanodeInfo node) {
    ReadView.Host host = views.latest(NANOSECONDS.toMillis(System.nanoTime())).host(node);
    if (host == null) {
      return OptionalDouble.empty();
    }
    host.observe(node);
    return OptionalDouble.of(host.remoteReads());
  }

  private ReadRequest currentRequest() {
    Object call = Server.getCurCall().get();
    ReadRequest request = latestRequest.get();
    if (request == null || !request.continuesIn(call)) {
      request = new ReadRequest(call);
      latestRequest.set(request);
    }
    return request;
  }
}
