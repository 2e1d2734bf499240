package io.hdfsentropy.balancer.pacing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.ImmutableMap;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.pacing.ReadSample;
import io.hdfsentropy.support.runtime.FaultLog;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToIntFunction;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Polls the DataNodes for their clients' load in the background while an iteration runs. */
final class ClientLoadPoller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClientLoadPoller.class);

  /** Bounds the load on the NameNode and on this host: a larger cluster is polled less often. */
  private static final int NODES_PER_HEARTBEAT = 500;

  private static final int THREADS = 16;

  /** What one poll has found, by node ID. */
  static final class Poll {
    final Map<String, Integer> transfers;

    /** The streams that wait for a disk, on the nodes that report them. */
    final Map<String, Integer> streams;

    /** Empty unless the learned model has use for them. */
    final Map<String, NodeLoad> loads;

    Poll(
        Map<String, Integer> transfers, Map<String, Integer> streams, Map<String, NodeLoad> loads) {
      this.transfers = transfers;
      this.streams = streams;
      this.loads = loads;
    }
  }

  final Duration interval;

  private final Nameservice nameservice;
  private final List<ToIntFunction<DatanodeInfo>> transfersOfLocks = new ArrayList<>();
  private final DataNodeJmx jmx;
  private final boolean wantsLoads;
  private final Map<String, ReadCounter> counters = new ConcurrentHashMap<>();
  private final Set<String> beingAsked = ConcurrentHashMap.newKeySet();
  private final BlockingQueue<ReadSample> samples = new LinkedBlockingQueue<>();
  private final AtomicReference<@Nullable Poll> freshPoll = new AtomicReference<>();
  private final FaultLog faults = new FaultLog(LOG, "Could not poll the DataNodes' clients");
  private final ThreadFactory threads =
      new ThreadFactoryBuilder().setDaemon(true).setNameFormat("hdfs-entropy-clients-%d").build();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(threads);
  private final ExecutorService fetchers = Executors.newFixedThreadPool(THREADS, threads);

  ClientLoadPoller(
      Nameservice nameservice,
      Collection<DatanodeInfo> nodes,
      List<BalancerLock> locks,
      BalancerOptions options)
      throws IOException {
    this.nameservice = nameservice;
    for (BalancerLock lock : locks) {
      transfersOfLocks.add(lock.transfers());
    }
    jmx = new DataNodeJmx(options.conf);
    wantsLoads = options.pace.isLearned;
    interval = options.limits.heartbeat.multipliedBy(1 + nodes.size() / NODES_PER_HEARTBEAT);
    freshPoll.set(pollOf(nodes));
    // The future is of no use: a poll handles its own faults.
    Future<?> unused =
        clock.scheduleWithFixedDelay(this::poll, 0, interval.toMillis(), MILLISECONDS);
  }

  /** Takes the newest poll; empty if there has been none since the last call. */
  Optional<Poll> takePoll() {
    return Optional.ofNullable(freshPoll.getAndSet(null));
  }

  /** Takes the samples that have arrived since the last call. */
  List<ReadSample> takeSamples() {
    List<ReadSample> arrived = new ArrayList<>();
    samples.drainTo(arrived);
    return arrived;
  }

  /** Counts the nodes without JMX, of which only the heartbeats' transfer counts are known. */
  long unreachableCount() {
    return counters.values().stream().filter(ReadCounter::isUnreachable).count();
  }

  @Override
  public void close() {
    // A poll is not interrupted, since that would break the RPC connection that the run shares.
    clock.shutdown();
    fetchers.shutdownNow();
    jmx.close();
  }

  /** Late answers go with the next poll, so that a port that drops packets delays nothing. */
  private void poll() {
    try {
      List<DatanodeInfo> nodes =
          Arrays.asList(nameservice.fs.getDataNodeStats(HdfsConstants.DatanodeReportType.LIVE));
      CountDownLatch answered = new CountDownLatch(nodes.size());
      nodes.forEach(node -> ask(node, answered));
      if (!Uninterruptibles.awaitUninterruptibly(answered, interval.dividedBy(4))) {
        LOG.debug("{} DataNodes are slow to answer", answered.getCount());
      }
      freshPoll.set(pollOf(nodes));
    } catch (IOException | RuntimeException e) {
      if (!clock.isShutdown()) {
        faults.record(e);
      }
    }
  }

  private void ask(DatanodeInfo node, CountDownLatch answered) {
    String id = node.getDatanodeUuid();
    if (!beingAsked.add(id)) {
      answered.countDown();
      return;
    }
    fetchers.execute(
        () -> {
          try {
            counters
                .computeIfAbsent(id, key -> new ReadCounter())
                .sample(node, jmx)
                .ifPresent(samples::add);
          } finally {
            beingAsked.remove(id);
            answered.countDown();
          }
        });
  }

  private Poll pollOf(Collection<DatanodeInfo> nodes) {

    Map<String, Integer> transfers = new HashMap<>();
    for (DatanodeInfo node : nodes) {
      transfers.put(
          node.getDatanodeUuid(),
          node.getXceiverCount()
              - transfersOfLocks.stream().mapToInt(lock -> lock.applyAsInt(node)).sum());
    }
    if (!wantsLoads) {
      return new Poll(transfers, nameservice.measured.streams(), ImmutableMap.of());
    }
    Map<String, NodeLoad> loads = nameservice.measured.loads();
    Map<String, Integer> streams = new HashMap<>();
    loads.forEach((id, load) -> load.streamsOfClients().ifPresent(count -> streams.put(id, count)));
    return new Poll(transfers, streams, loads);
  }
}
