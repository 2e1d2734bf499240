package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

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
  private final StopSignal stop;
  private final Console console;

  ClusterRound(BalanceJob job, StopSignal stop, Console console) {
    this.job = job;
    this.stop = stop;
    this.console = console;
  }

  ExitStatus run() throws IOException, InterruptedException {
    KerberosLogin.renewIfDue();
    List<Nameservice> nameservices = chosenNameservices();
    if (job.flags.dryRun) {
      for (Nameservice nameservice : nameservices) {
        new DryRun(job, console).print(nameservice);
      }
      return ExitStatus.SUCCESS;
    }
    try (Closer closer = Closer.create()) {
      List<BalancerLock> locks = new ArrayList<>();
      for (Nameservice nameservice : nameservices) {
        locks.add(closer.register(BalancerLock.acquire(nameservice, job, stop)));
      }
      return balance(locks, new Budget(job, stop));
    }
  }

  private ExitStatus balance(List<BalancerLock> locks, Budget budget)
      throws IOException, InterruptedException {
    Map<BalancerLock, Ending> failures = new LinkedHashMap<>();
    boolean movedSinceAFailure = false;
    for (BalancerLock lock : locks) {
      BalanceRun run = new BalanceRun(job, lock, budget, console);
      Ending ending = run.run(/* isLast= */ locks.size() == 1);
      movedSinceAFailure |= !failures.isEmpty() && run.hasMovedAnything();
      if (ending.status != ExitStatus.SUCCESS) {
        failures.put(lock, ending);
      }
    }
    // The pools share their nodes, so a later one may have done what an earlier one could not.
    if (movedSinceAFailure && job.flags.policy == BalancerFlags.Policy.DATANODE) {
      return balance(new ArrayList<>(failures.keySet()), budget);
    }
    return failures.values().stream()
        .map(ending -> ending.status)
        .findFirst()
        .orElse(ExitStatus.SUCCESS);
  }

  private List<Nameservice> chosenNameservices() throws IOException {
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
