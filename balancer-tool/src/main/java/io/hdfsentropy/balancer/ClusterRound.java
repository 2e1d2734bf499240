package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.io.Closer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;

/** Balances every chosen nameservice once, holding all their locks. */
final class ClusterRound {
  private final BalanceJob job;
  private final Session session;
  private final List<Nameservice> nameservices;

  ClusterRound(BalanceJob job, Session session) throws IOException {
    this.job = job;
    this.session = session;
    KerberosLogin.renewIfDue();
    this.nameservices = chosenNameservices(job, session.console);
  }

  /** Tests the balance without taking a lock; 0 if every test holds. */
  long bytesToMove() throws IOException {
    long bytes = 0;
    for (Nameservice nameservice : nameservices) {
      ClusterSnapshot snapshot = ClusterSnapshot.of(nameservice.liveNodes(), job);
      bytes +=
          job.isForHeat()
              ? new HeatPlan(nameservice, snapshot, job).bytesToMove()
              : snapshot.bytesToMove(job.goal);
    }
    return bytes;
  }

  /** Plans afresh under the locks: until then, another balancer may have been moving replicas. */
  ExitStatus run() throws IOException, InterruptedException {
    if (job.flags.dryRun) {
      for (Nameservice nameservice : nameservices) {
        new DryRun(job, session.console).print(nameservice);
      }
      return ExitStatus.SUCCESS;
    }
    try (Closer closer = Closer.create()) {
      List<BalancerLock> locks = new ArrayList<>();
      for (Nameservice nameservice : nameservices) {
        locks.add(closer.register(BalancerLock.acquire(nameservice, job, session.stop)));
      }
      session.pacing.setLocks(locks);
      return balance(locks, new Budget(job, session.stop));
    }
  }

  private ExitStatus balance(Collection<BalancerLock> locks, Budget budget)
      throws IOException, InterruptedException {
    Map<BalancerLock, Ending> unfinished = new LinkedHashMap<>();
    boolean movedSinceAFailure = false;
    int turnsLeft = locks.size();
    for (BalancerLock lock : locks) {
      // In equal shares, or the last nameservice would never get a turn.
      RunContext run = new RunContext(job, lock, budget.share(turnsLeft--), session);
      Balancing balancing =
          job.isForHeat()
              ? new HeatBalancing(run)
              : new ByteBalancing(run, /* isAlone= */ nameservices.size() == 1);
      Ending ending = new BalanceRun(run, balancing).run();
      movedSinceAFailure |=
          firstFailureOf(unfinished.values()) != ExitStatus.SUCCESS && run.hasMovedAnything();
      if (ending.status != ExitStatus.SUCCESS || ending.isOutOfBudget()) {
        unfinished.put(lock, ending);
      }
    }
    Set<BalancerLock> outOfBudget = Maps.filterValues(unfinished, Ending::isOutOfBudget).keySet();
    ExitStatus status = firstFailureOf(unfinished.values());
    if (budget.ending().isPresent()) {
      return status;
    }
    if (outOfBudget.isEmpty()) {
      // A later pool may have done what an earlier one could not.
      return movedSinceAFailure && arePoolsJudgedTogether()
          ? balance(unfinished.keySet(), budget)
          : status;
    }
    // The others have left some of their shares.
    ExitStatus ofTheRest =
        outOfBudget.size() < locks.size() ? balance(outOfBudget, budget) : status;
    return status == ExitStatus.SUCCESS ? ofTheRest : status;
  }

  private static ExitStatus firstFailureOf(Collection<Ending> endings) {
    return endings.stream()
        .map(ending -> ending.status)
        .filter(status -> status != ExitStatus.SUCCESS)
        .findFirst()
        .orElse(ExitStatus.SUCCESS);
  }

  /** Each NameNode knows only its own heat. */
  private boolean arePoolsJudgedTogether() {
    return job.flags.policy == BalancerFlags.Policy.DATANODE && !job.isForHeat();
  }

  private static List<Nameservice> chosenNameservices(BalanceJob job, Console console)
      throws IOException {
    Collection<Nameservice> all = Nameservice.all(job.conf);
    Set<String> known =
        all.stream().map(nameservice -> nameservice.blockPool).collect(Collectors.toSet());
    Sets.difference(job.blockPools, known)
        .forEach(
            pool ->
                console.line("-blockpools names " + quote(pool) + ", which is none of " + known));
    return all.stream()
        .filter(nameservice -> job.covers(nameservice.blockPool))
        .collect(toImmutableList());
  }
}
