package io.hdfsentropy.balancer.namenode;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.ClusterMeasurements;
import io.hdfsentropy.support.admin.MonitorClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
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

  private final List<MonitorClient> nameNodes;
  private final Stopwatch age = Stopwatch.createUnstarted();
  private ClusterMeasurements known = ClusterMeasurements.NONE;
  private boolean isForbidden;

  MeasuredRates(List<MonitorClient> nameNodes) {
    this.nameNodes = nameNodes;
  }

  /**
   * The lasting figures by node ID. Figures that have settled are not replaced by some that have
   * not.
   */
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
  public synchronized boolean isForbidden() {
    return isForbidden;
  }

  /** The streams at work by node ID, for the nodes whose load is known at present. */
  public ImmutableMap<String, Integer> streams() {
    ImmutableMap.Builder<String, Integer> streams = ImmutableMap.builder();
    try {
      if (isAnyMeasured()) {
        MonitorClient.askAny(nameNodes, AdminProtocol.STREAMS)
            .ifPresent(
                answer ->
                    answer
                        .path("nodes")
                        .properties()
                        .forEach(node -> streams.put(node.getKey(), node.getValue().asInt())));
      }
    } catch (IOException e) {
      LOG.debug("Going by heartbeats, as no NameNode tells the disks' load", e);
    }
    return streams.buildOrThrow();
  }

  private synchronized boolean isAnyMeasured() {
    return !known.loads.isEmpty();
  }

  /** A NameNode that is failing over is no reason to end a run, or to forget the rates. */
  private void refreshOrKeep() {
    try {
      ClusterMeasurements latest = ask();
      known = latest.settled || !known.settled ? latest : known;
    } catch (IOException e) {
      LOG.debug("Keeping the measured rates, as no NameNode answers", e);
    }
    age.reset().start();
  }

  private ClusterMeasurements ask() throws IOException {
    try {
      return ClusterMeasurements.ask(nameNodes);
    } catch (RemoteException e) {
      // A site that has closed generic refresh to the balancer must still be able to balance.
      if (e.unwrapRemoteException(AuthorizationException.class, AccessControlException.class)
          instanceof AccessControlException) {
        isForbidden = true;
        return ClusterMeasurements.NONE;
      }
      throw e;
    }
  }
}
