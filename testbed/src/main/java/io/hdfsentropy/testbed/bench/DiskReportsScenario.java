package io.hdfsentropy.testbed.bench;

import static com.google.common.base.Preconditions.checkState;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.io.Closer;
import io.hdfsentropy.testbed.DiskReporter;
import io.hdfsentropy.testbed.LogCapture;
import io.hdfsentropy.testbed.SyntheticDataNodes;
import io.hdfsentropy.testbed.TestCluster;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

/** What the disk reports of a large cluster cost a real NameNode, over real connections. */
final class DiskReportsScenario {
  private static final int NODES = 3_000;
  private static final int DISKS = 24;

  /** At so few calls a second, the JIT compiler takes minutes to get to them. */
  private static final Duration WARM_UP = Duration.ofMinutes(3);

  private static final Duration PERIOD = Duration.ofSeconds(30);

  /** The NameNode's threads for RPC, and the product's own. */
  private static final Pattern NAMENODE_THREAD =
      Pattern.compile("IPC Server.*|Socket Reader.*|hdfs-entropy.*");

  private DiskReportsScenario() {}

  static Scenario scenario() {
    return new Scenario(
            "disk-reports",
            "the NameNode's CPU time for the reports of 3,000 nodes of 24 disks",
            DiskReportsScenario::measure)
        .ofTheProductAlone();
  }

  private static void measure(Contender contender, int runs, Results results) throws Exception {
    ScheduledExecutorService senders = Executors.newScheduledThreadPool(2);
    try (TestCluster cluster =
            contender.emptyCluster().set(DFSConfigKeys.DFS_HEARTBEAT_INTERVAL_KEY, "3s").start();
        SyntheticDataNodes nodes = new SyntheticDataNodes(cluster, NODES, DISKS);
        Closer closer = Closer.create();
        LogCapture log = new LogCapture("org.apache.hadoop.ipc")) {
      closer.register(senders::shutdownNow);
      Thread.sleep(PERIOD.toMillis());
      double without = percentOfACore();
      for (DatanodeDescriptor node : nodes.nodes()) {
        DiskReporter reporter = closer.register(new DiskReporter(cluster, node.getIpAddr()));
        schedule(
            senders,
            reporter,
            node,
            Duration.ofMillis(ThreadLocalRandom.current().nextInt(15_000)));
      }
      Thread.sleep(WARM_UP.toMillis());
      for (int run = 0; run < runs; run++) {
        long before = cluster.nameNodes().metric("DiskReportsAccepted");
        double with = percentOfACore();
        checkState(
            cluster.nameNodes().metric("MeasuredDisks") == NODES * DISKS,
            "Some nodes do not report");
        results.add("CPU time without reports, % of a core", contender, without);
        results.add("CPU time that reports add, % of a core", contender, with - without);
        results.add(
            "reports a second",
            contender,
            (cluster.nameNodes().metric("DiskReportsAccepted") - before) / Results.seconds(PERIOD));
      }
      results.add("lines that the RPC server logged", contender, log.linesWith("").size());
    }
  }

  private static void schedule(
      ScheduledExecutorService senders,
      DiskReporter reporter,
      DatanodeDescriptor node,
      Duration delay) {
    Callable<Void> report =
        () -> {
          reporter.report(
              node.getDatanodeUuid(),
              Arrays.stream(node.getStorageInfos())
                  .map(
                      disk ->
                          new DiskReporter.Reading(
                              disk.getStorageID(),
                              200e6,
                              ThreadLocalRandom.current().nextInt(4),
                              1))
                  .toList());
          schedule(senders, reporter, node, reporter.interval());
          return null;
        };
    // A node whose reports fail shows in the figures.
    Future<?> unused = senders.schedule(report, delay.toMillis(), MILLISECONDS);
  }

  private static double percentOfACore() throws InterruptedException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long[] ids =
        Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
            .filter(
                thread ->
                    thread != null && NAMENODE_THREAD.matcher(thread.getThreadName()).matches())
            .mapToLong(ThreadInfo::getThreadId)
            .toArray();
    long[] before = Arrays.stream(ids).map(threads::getThreadCpuTime).toArray();
    Thread.sleep(PERIOD.toMillis());
    // A thread that has ended reports -1.
    long nanos =
        IntStream.range(0, ids.length)
            .mapToLong(i -> Math.max(0, threads.getThreadCpuTime(ids[i]) - before[i]))
            .sum();
    return 100.0 * nanos / PERIOD.toNanos();
  }
}
