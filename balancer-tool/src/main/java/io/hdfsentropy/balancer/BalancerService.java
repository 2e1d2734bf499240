package io.hdfsentropy.balancer;

import io.hdfsentropy.balancer.execute.Run;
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
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/** The loop of -asService: it tests the balance, and locks and moves only if the test fails. */
final class BalancerService {
  private final BalancerOptions first;
  private final StopSignal stop;
  private final Console console;
  private final Pacing pacing;
  private final MoveStats.Totals totals = new MoveStats.Totals();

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
    long bytesToMove = run.bytesToMove();
    metrics.bytesToMove = bytesToMove;
    metrics.checks.increment();
    if (bytesToMove == 0 && !run.hasDisksToEmpty()) {
      console.line(ProgressTable.timeStamp() + " The cluster is balanced");
      return;
    }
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
