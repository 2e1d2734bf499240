package io.hdfsentropy.balancer.pacing;

import com.google.common.collect.Maps;
import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.options.PaceOptions;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.core.moves.MoveScheduler;
import io.hdfsentropy.core.pacing.AdaptivePacer;
import io.hdfsentropy.core.pacing.FixedPacer;
import io.hdfsentropy.core.pacing.PaceAdvisor;
import io.hdfsentropy.core.pacing.PaceStatus;
import io.hdfsentropy.core.pacing.Pacer;
import io.hdfsentropy.core.pacing.learned.LearnedPace;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;

/** Feeds the clients' load to a {@link Pacer}, which keeps what it learns between runs. */
public final class Pacing {
  public final Pacer pacer;
  public final PaceReport report;
  private final BalancerOptions options;
  private final @Nullable LearnedPace learned;

  /** The poller is null outside an iteration, and at a fixed pace. */
  private @Nullable ClientLoadPoller clients;

  public Pacing(BalancerOptions options, Console console) {
    PaceOptions pace = options.pace;
    this.options = options;
    this.report = new PaceReport(console, Time::monotonicNow, pace.maxSlowdown.isPresent());
    this.learned = pace.isLearned ? new LearnedPace() : null;
    this.pacer =
        pace.fixedBytesPerSecond.isPresent()
            ? new FixedPacer(pace.fixedBytesPerSecond.getAsLong())
            : new AdaptivePacer(learned == null ? PaceAdvisor.NONE : learned, pace.maxSlowdown);
  }

  /** Takes all the locks that the run holds, since their open files count among the transfers. */
  public void beginIteration(
      Nameservice nameservice,
      List<BalancerLock> locks,
      Map<String, DatanodeInfo> nodes,
      MoveScheduler scheduler,
      long bytesToMove)
      throws IOException {
    if (pacer instanceof AdaptivePacer) {
      clients = new ClientLoadPoller(nameservice, nodes.values(), locks, options);
      ((AdaptivePacer) pacer)
          .beginPlan(
              Maps.asMap(nodes.keySet(), scheduler::roleOf),
              bytesToMove,
              clients.interval,
              Time.monotonicNow());
      report.beginIteration(status());
      update();
    }
  }

  /** Passes the newest poll of the clients, if there is one, to the pacer. */
  public void update() {
    ClientLoadPoller.Poll poll = clients == null ? null : clients.takePoll().orElse(null);
    if (clients != null && poll != null) {
      if (learned != null) {
        learned.measure(poll.loads);
      }
      ((AdaptivePacer) pacer)
          .observe(poll.transfers, poll.streams, clients.takeSamples(), Time.monotonicNow());
      report.update(status(), clients.unreachableCount());
    }
  }

  public void endIteration() {
    if (clients != null) {
      report.endIteration(status(), clients.unreachableCount());
      clients.close();
      clients = null;
    }
  }

  private PaceStatus status() {
    return ((AdaptivePacer) pacer).status(Time.monotonicNow());
  }
}
