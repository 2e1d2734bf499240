package io.hdfsentropy.balancer.namenode;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.AnyMonitor;
import io.hdfsentropy.support.admin.ClusterMeasurements;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.security.authorize.AuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a nameservice's DataNodes have measured, as its NameNodes know it. Thread-safe. */
public final class MeasuredRates {
  private static final Logger LOG = LoggerFactory.getLogger(MeasuredRates.class);

  /** The rates change over hours, and a large cluster's answer has megabytes. */
  private static final Duration MEMORY = Duration.ofMinutes(5);

  private final List<AnyMonitor> nameservices = new CopyOnWriteArrayList<>();
  private final Stopwatch age = Stopwatch.createUnstarted();
  private ClusterMeasurements known = ClusterMeasurements.NONE;
  private boolean isForbidden;
  private volatile AnyMonitor source;

  MeasuredRates(AnyMonitor own) {
    nameservices.add(own);
    source = own;
  }

  /**
   * Without this, a nameservice that lacks the monitor would even out the nodes that another
   * weights.
   */
  void fallBackOn(AnyMonitor other) {
    nameservices.add(other);
  }

  /** The lasting figures by node ID. */
  public synchronized ImmutableMap<String, MeasuredNode> nodes() throws IOException {
    if (!age.isRunning()) {
      refresh();
    } else if (age.elapsed().compareTo(MEMORY) > 0) {
      refreshOrKeep();
    }
    return known.nodes();
  }

  /** Asks a NameNode now, and returns whether the figures have settled. */
  public synchronized boolean refresh() throws IOException {
    known = ask();
    age.reset().start();
    return known.settled;
  }

  /** Whether the NameNodes' ACL or permissions keep the figures from this user. */
  synchronized boolean isForbidden() {
    return isForbidden;
  }

  static boolean isRefusal(RemoteException e) {
    return e.unwrapRemoteException(AuthorizationException.class, AccessControlException.class)
        instanceof AccessControlException;
  }

  /** The streams at work by node ID, for the nodes whose load is known at present. */
  public Map<String, Integer> streams() {
    return askIfMeasured(
        () -> {
          ImmutableMap.Builder<String, Integer> streams = ImmutableMap.builder();
          source
              .ask(AdminProtocol.STREAMS)
              .ifPresent(
                  answer ->
                      answer
                          .path("nodes")
                          .properties()
                          .forEach(node -> streams.put(node.getKey(), node.getValue().asInt())));
          return streams.buildOrThrow();
        });
  }

  /** The load of each disk by node ID. The answer is far larger than that of {@link #streams}. */
  public Map<String, NodeLoad> loads() {
    return askIfMeasured(() -> ClusterMeasurements.ask(source).loads);
  }

  private interface Question<V> {
    Map<String, V> ask() throws IOException;
  }

  private <V> Map<String, V> askIfMeasured(Question<V> question) {
    try {
      return isAnyMeasured() ? question.ask() : ImmutableMap.of();
    } catch (IOException e) {
      LOG.debug("Going by heartbeats, as no NameNode tells the disks' load", e);
      return ImmutableMap.of();
    }
  }

  private synchronized boolean isAnyMeasured() {
    return !known.loads.isEmpty();
  }

  /** A NameNode that is failing over is no reason to end a run, or to forget the rates. */
  private void refreshOrKeep() {
    try {
      ClusterMeasurements latest = ask();
      // A NameNode that has just restarted has no figures yet, or only some.
      known = !latest.loads.isEmpty() && (latest.settled || !known.settled) ? latest : known;
    } catch (IOException e) {
      LOG.debug("Keeping the measured rates, as no NameNode answers", e);
    }
    age.reset().start();
  }

  private ClusterMeasurements ask() throws IOException {
    for (AnyMonitor nameservice : nameservices) {
      ClusterMeasurements answer = ask(nameservice);
      if (!answer.loads.isEmpty() || !answer.settled) {
        source = nameservice;
        return answer;
      }
    }
    return ClusterMeasurements.NONE;
  }

  private ClusterMeasurements ask(AnyMonitor nameservice) throws IOException {
    try {
      return ClusterMeasurements.ask(nameservice);
    } catch (RemoteException e) {
      // The caller decides whether it can do without the rates.
      if (isRefusal(e)) {
        isForbidden = true;
        return ClusterMeasurements.NONE;
      }
      throw e;
    }
  }
}
