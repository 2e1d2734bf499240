package io.hdfsentropy.balancer.execute;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.io.Closer;
import io.hdfsentropy.balancer.namenode.BalancerLock;
import io.hdfsentropy.balancer.namenode.KeptBlocks;
import io.hdfsentropy.balancer.namenode.KerberosLogin;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.namenode.RatesCheck;
import io.hdfsentropy.balancer.options.BalancerFlags;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.pacing.Pacing;
import io.hdfsentropy.balancer.plan.ClusterSnapshot;
import io.hdfsentropy.balancer.plan.HeatPlan;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.balancer.report.DryRun;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.support.runtime.StopSignal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;

/** One run of the balancer, which holds the chosen nameservices' locks and gives each a turn. */
public final class Run {
  /**
   * A DataNode gives up on a disk after five minutes, so this is enough for any that starts now.
   */
  private static final Duration MAX_WAIT_FOR_MEASUREMENTS = Duration.ofMinutes(6);

  final BalancerOptions options;
  final Console console;
  final Pacing pacing;
  final MoveStats.Totals totals;
  final List<BalancerLock> locks = new ArrayList<>();
  final List<Nameservice> nameservices;
  final DiskDrain drain;
  final RoomNews news;

  private final StopSignal stop;
  private final Map<Nameservice, KeptBlocks> keptBlocks = new HashMap<>();
  private boolean isPrepared;
  boolean isHeldByRules;

  /** The service passes the same pacing and totals to each of its runs. */
  public Run(
      BalancerOptions options,
      StopSignal stop,
      Console console,
      Pacing pacing,
      MoveStats.Totals totals)
      throws IOException {
    this.options = options;
    this.stop = stop;
    this.console = console;
    this.pacing = pacing;
    this.totals = totals;
    this.news = new RoomNews(options);
    KerberosLogin.renewIfDue();
    Collection<Nameservice> all = Nameservice.all(options.conf);
    this.nameservices = chosenNameservices(all, options, console);
    this.drain = new DiskDrain(this, all);
  }

  /** Tests the balance without taking a lock; 0 if every test holds. */
  public long bytesToMove() throws IOException, InterruptedException {
    prepare();
    long bytes = 0;
    for (Nameservice nameservice : nameservices) {
      requireRatesOf(nameservice);
      ClusterSnapshot snapshot = ClusterSnapshot.of(nameservice, options);
      if (snapshot.isBalanced()) {
        news.makingRoom(nameservice);
      }
      bytes +=
          options.isForHeat()
              ? new HeatPlan(nameservice, snapshot, keptBlocksOf(nameservice)).bytesToMove()
              : snapshot.bytesToMove();
    }
    return bytes;
  }

  public boolean hasDisksToEmpty() throws IOException {
    return drain.isDue();
  }

  /** Plans afresh under the locks: until then, another balancer may have been moving replicas. */
  public ExitStatus run() throws IOException, InterruptedException {
    Budget budget = new Budget(options, stop);
    prepare();
    if (options.flags.dryRun) {
      drain.printPlan();
      for (Nameservice nameservice : nameservices) {
        requireRatesOf(nameservice);
        new DryRun(options, console).print(nameservice, keptBlocksOf(nameservice));
      }
      return ExitStatus.SUCCESS;
    }
    try (Closer closer = Closer.create()) {
      for (Nameservice nameservice : nameservices) {
        locks.add(closer.register(BalancerLock.acquire(nameservice, options, stop)));
      }
      // A failing disk cannot wait for the rates to be put right.
      drain.emptyNewDisks(budget);
      for (Nameservice nameservice : nameservices) {
        requireRatesOf(nameservice);
      }
      return drain.judge(balance(locks, budget));
    }
  }

  /** Whether the run has ended short of its goal because the rules allow no more. */
  public boolean isHeldByRules() {
    return isHeldByRules;
  }

  KeptBlocks keptBlocksOf(Nameservice nameservice) {
    return requireNonNull(keptBlocks.get(nameservice));
  }

  private void requireRatesOf(Nameservice nameservice) throws IOException, InterruptedException {
    if (!options.ignoresRates()) {
      RatesCheck.require(nameservice, options, stop);
    }
  }

  private void prepare() throws IOException, InterruptedException {
    if (isPrepared) {
      return;
    }
    isPrepared = true;
    if (!options.ignoresRates()) {
      awaitMeasurements();
    }
    for (Nameservice nameservice : nameservices) {
      KeptBlocks kept = new KeptBlocks(nameservice, options.keptPaths);
      kept.warning().ifPresent(console::line);
      keptBlocks.put(nameservice, kept);
    }
  }

  /** A plan on half of the rates would move blocks that the next plan moves back. */
  private void awaitMeasurements() throws IOException, InterruptedException {
    Stopwatch waited = Stopwatch.createStarted();
    Duration limit =
        options.flags.dryRun
            ? Duration.ZERO
            : Comparators.min(MAX_WAIT_FOR_MEASUREMENTS, options.maxDuration);
    for (Nameservice nameservice : nameservices) {
      boolean isSettled = nameservice.measured.refresh();
      if (!isSettled) {
        console.line(
            "Some DataNodes are still measuring their disks"
                + (limit.isZero() ? ", so this plan may change" : "; waiting for them"));
      }
      while (!isSettled
          && waited.elapsed().compareTo(limit) < 0
          && stop.sleep(options.limits.heartbeat)) {
        isSettled = nameservice.measured.refresh();
      }
    }
  }

  private ExitStatus balance(Collection<BalancerLock> due, Budget budget)
      throws IOException, InterruptedException {
    Map<BalancerLock, StopReason> unfinished = new LinkedHashMap<>();
    boolean movedSinceAFailure = false;
    int turnsLeft = due.size();
    for (BalancerLock lock : due) {
      // The budget is shared equally, or the last nameservice might never get a turn.
      Turn turn = new Turn(this, lock, budget.share(turnsLeft--), ImmutableList.of());
      StopReason stopReason = turn.run();
      movedSinceAFailure |=
          firstFailureOf(unfinished.values()) != ExitStatus.SUCCESS && turn.hasMovedAnything();
      if (stopReason.status != ExitStatus.SUCCESS || stopReason.isOutOfBudget()) {
        unfinished.put(lock, stopReason);
      }
    }
    Set<BalancerLock> outOfBudget =
        Maps.filterValues(unfinished, StopReason::isOutOfBudget).keySet();
    ExitStatus status = firstFailureOf(unfinished.values());
    if (budget.stopReason().isPresent()) {
      return status;
    }
    if (outOfBudget.isEmpty()) {
      // A later pool may have done what an earlier one could not.
      return movedSinceAFailure && arePoolsJudgedTogether()
          ? balance(unfinished.keySet(), budget)
          : status;
    }
    // Nameservices that ran out of budget get another turn with what the others have left.
    ExitStatus ofTheRest = outOfBudget.size() < due.size() ? balance(outOfBudget, budget) : status;
    return status == ExitStatus.SUCCESS ? ofTheRest : status;
  }

  private static ExitStatus firstFailureOf(Collection<StopReason> stopReasons) {
    return stopReasons.stream()
        .map(stopReason -> stopReason.status)
        .filter(status -> status != ExitStatus.SUCCESS)
        .findFirst()
        .orElse(ExitStatus.SUCCESS);
  }

  /** Heat is never judged across pools, since each NameNode knows only its own. */
  private boolean arePoolsJudgedTogether() {
    return options.flags.policy == BalancerFlags.Policy.DATANODE && !options.isForHeat();
  }

  private static List<Nameservice> chosenNameservices(
      Collection<Nameservice> all, BalancerOptions options, Console console) {
    Set<String> known =
        all.stream().map(nameservice -> nameservice.blockPool).collect(Collectors.toSet());
    Sets.difference(options.blockPools, known)
        .forEach(
            pool ->
                console.line("-blockpools names " + quote(pool) + ", which is none of " + known));
    return all.stream()
        .filter(nameservice -> options.covers(nameservice.blockPool))
        .collect(toImmutableList());
  }
}
