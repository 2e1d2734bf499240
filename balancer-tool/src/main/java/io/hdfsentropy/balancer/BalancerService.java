package io.hdfsentropy.balancer;

import com.google.common.base.Stopwatch;
import io.hdfsentropy.balancer.execute.Run;
import io.hdfsentropy.balancer.namenode.RatesCheck;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.balancer.pacing.Pacing;
import io.hdfsentropy.balancer.report.Console;
import io.hdfsentropy.balancer.report.ProgressTable;
import io.hdfsentropy.core.moves.MoveStats;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.disks.DisksFileException;
import io.hdfsentropy.support.runtime.StopSignal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/** The loop of -asService: it tests the balance, and locks and moves only if the test fails. */
final class BalancerService {
  /** A run that the rules have ended would list every node's blocks in vain in each round. */
  private static final Duration REST_WHEN_HELD_BY_RULES = Duration.ofHours(1);

  /** The rest ends early if the bytes to move grow by this factor, as when a node joins. */
  private static final double NEW_WORK = 1.1;

  private final BalancerOptions first;
  private final StopSignal stop;
  private final Console console;
  private final Pacing pacing;
  private final MoveStats.Totals totals = new MoveStats.Totals();
  private final Stopwatch sinceLastRun = Stopwatch.createStarted();
  private long bytesHeldByRules;

  BalancerService(BalancerOptions first, StopSignal stop, Console console, Pacing pacing) {
    this.first = first;
    this.stop = stop;
    this.console = console;
    this.pacing = pacing;
  }

  ExitStatus run() throws IOException, InterruptedException {
    try (ServiceMetrics metrics = ServiceMetrics.register(totals, pacing.report)) {
      int failuresInARow = 0;
      do {
        try {
          runRound(metrics);
          failuresInARow = 0;
        } catch (IOException | RuntimeException e) {
          metrics.failures.increment();
          if (isInterruption(e)
              || (!passesByItself(e) && ++failuresInARow > first.limits.serviceRetries)) {
            throw e;
          }
          console.line("This round failed: " + UserText.causeOf(e));
        }
      } while (stop.sleep(first.limits.serviceInterval));
    }
    return ExitStatus.SUCCESS;
  }

  /** Each round reads the disks file again. */
  private void runRound(ServiceMetrics metrics) throws IOException, InterruptedException {
    Run run = new Run(new BalancerOptions(first.flags, first.conf), stop, console, pacing, totals);
    long bytesToMove;
    try {
      bytesToMove = run.bytesToMove();
    } catch (RatesCheck.OtherRatesException e) {
      if (run.hasDisksToEmpty()) {
        move(run, metrics);
      }
      throw e;
    }
    metrics.bytesToMove = bytesToMove;
    metrics.checks.increment();
    boolean isResting = sinceLastRun.elapsed().compareTo(REST_WHEN_HELD_BY_RULES) < 0;
    if (bytesToMove <= (isResting ? NEW_WORK * bytesHeldByRules : 0) && !run.hasDisksToEmpty()) {
      console.line(
          ProgressTable.timeStamp()
              + (bytesToMove == 0
                  ? " The cluster is balanced"
                  : " The cluster is as balanced as the rules allow"));
      return;
    }
    move(run, metrics);
    bytesHeldByRules = run.isHeldByRules() ? run.bytesToMove() : 0;
    sinceLastRun.reset().start();
  }

  private static void move(Run run, ServiceMetrics metrics)
      throws IOException, InterruptedException {
    metrics.runs.increment();
    metrics.isMoving = true;
    try {
      run.run();
    } finally {
      metrics.isMoving = false;
    }
  }

  private static boolean isInterruption(Exception e) {
    return e instanceof InterruptedIOException && !(e instanceof SocketTimeoutException);
  }

  /**
   * A NameNode that is down, in safe mode or failing over, or a lock that is held, will mend
   * without an operator, so the service waits for it.
   */
  private static boolean passesByItself(Exception e) {
    Exception cause =
        e instanceof RemoteException
            ? ((RemoteException) e).unwrapRemoteException(AccessControlException.class)
            : e;
    return cause instanceof IOException
        && !(cause instanceof DisksFileException)
        && !(cause instanceof AccessControlException);
  }
}
