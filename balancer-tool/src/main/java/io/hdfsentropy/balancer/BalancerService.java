package io.hdfsentropy.balancer;

import io.hdfsentropy.core.disks.DisksFileException;
import io.hdfsentropy.core.text.UserText;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import org.apache.hadoop.hdfs.server.balancer.ExitStatus;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;

/**
 * The loop of -asService: watch, act only when a test fails, rest. It holds the lock only while it
 * acts.
 */
final class BalancerService {
  private final BalanceJob first;
  private final Session session;

  BalancerService(BalanceJob first, Session session) {
    this.first = first;
    this.session = session;
  }

  ExitStatus run() throws IOException, InterruptedException {
    try (ServiceMetrics metrics = ServiceMetrics.register(session.totals, session.paceReport)) {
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
          session.console.line("This round failed: " + UserText.causeOf(e));
        }
      } while (session.stop.sleep(first.limits.serviceInterval));
    }
    return ExitStatus.SUCCESS;
  }

  /** Each round reads the disks file again. */
  private void runRound(ServiceMetrics metrics) throws IOException, InterruptedException {
    ClusterRound round = new ClusterRound(new BalanceJob(first.flags, first.conf), session);
    long bytesToMove = round.bytesToMove();
    metrics.bytesToMove = bytesToMove;
    metrics.looks.increment();
    if (bytesToMove == 0) {
      session.console.line(ProgressTable.timeStamp() + " The cluster is balanced");
      return;
    }
    metrics.runs.increment();
    metrics.isMoving = true;
    try {
      round.run();
    } finally {
      metrics.isMoving = false;
    }
  }

  private static boolean isInterruption(Exception e) {
    return e instanceof InterruptedIOException && !(e instanceof SocketTimeoutException);
  }

  /**
   * A NameNode that is down, in safe mode or failing over, or a lock that is held, needs no
   * operator here.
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
