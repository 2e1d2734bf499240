package io.hdfsentropy.datanode.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.reports.DescriptionFormat;
import io.hdfsentropy.support.reports.DiskReportProtocol;
import io.hdfsentropy.support.reports.LoadFormat;
import io.hdfsentropy.support.reports.ReportOutcome;
import io.hdfsentropy.support.reports.SlowdownsFormat;
import io.hdfsentropy.support.rpc.RefreshChannel;
import io.hdfsentropy.support.settings.HadoopSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Iterator;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocolPB.DatanodeProtocolPB;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.RemoteException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports to one NameNode. It runs on a thread of its own, so that no other waits for this one. */
final class Reporter {
  private static final Logger LOG = LoggerFactory.getLogger(Reporter.class);

  private static final int BACK_OFF_FACTOR = 4;
  private static final Duration MAX_BACK_OFF = Duration.ofMinutes(10);

  /**
   * A NameNode without the monitor logs a stack trace for each call, so thousands of nodes must not
   * keep trying. It can get the monitor only by a restart, after which they register anew. But it
   * serves calls a moment before it starts its plugins, so the first retry comes soon.
   */
  private static final Duration PAUSE_WITHOUT_A_MONITOR = Duration.ofHours(6);

  private static final int HEARTBEATS_FOR_A_MONITOR_TO_START = 3;

  private static final Duration MAX_INTERVAL = RefreshChannel.MAX_IDLE_TIME;

  private final InetSocketAddress nameNode;
  private final Configuration conf;
  private final Duration heartbeat;
  private final Supplier<NodeLoad> loads;
  private final Supplier<TypicalSlowdowns> slowdowns;
  private volatile TypicalSlowdowns clusterSlowdowns = TypicalSlowdowns.NONE;
  private volatile DatanodeRegistration registration;
  private volatile @Nullable RefreshChannel channel;

  private @Nullable DatanodeRegistration reportedUnder;

  /** The last report, if the NameNode has accepted it. */
  private @Nullable NodeLoad accepted;

  private long descriptionId;
  private long dueNanos;
  private Duration backOff = Duration.ZERO;
  private String trouble = "it has not been tried";

  Reporter(
      InetSocketAddress nameNode,
      DatanodeRegistration registration,
      Configuration settings,
      Supplier<NodeLoad> loads,
      Supplier<TypicalSlowdowns> slowdowns) {
    this.slowdowns = slowdowns;
    this.nameNode = nameNode;
    this.registration = registration;
    this.loads = loads;
    this.heartbeat = HadoopSettings.heartbeat(settings);
    this.conf = settings;
  }

  void setRegistration(DatanodeRegistration latest) {
    registration = latest;
  }

  TypicalSlowdowns clusterSlowdowns() {
    return clusterSlowdowns;
  }

  /** Call it once per heartbeat. */
  @SuppressWarnings("ReferenceEquality") // Registrations of one DataNode are all equal.
  void reportIfDue() {
    long nowNanos = System.nanoTime();
    DatanodeRegistration current = registration;
    NodeLoad load = loads.get();
    boolean isNews = accepted != null && load.isNewsSince(accepted);
    if (current != reportedUnder) {
      // The NameNode may have restarted, and may have got the monitor in doing so.
      reportedUnder = current;
      accepted = null;
      backOff = Duration.ZERO;
    } else if (!isNews && dueNanos - nowNanos > heartbeat.toNanos() / 2) {
      return;
    }
    dueNanos = nowNanos + report(current.getDatanodeUuid(), load).toNanos();
  }

  void close() throws IOException {
    RefreshChannel open = channel;
    if (open != null) {
      open.close();
    }
  }

  /** Returns the time until the next report. */
  private Duration report(String uuid, NodeLoad load) {
    try {
      RefreshResponse response = send(uuid, load);
      if (response.getReturnCode() == ReportOutcome.UNDESCRIBED.code) {
        response = send(uuid, load);
      }
      ReportOutcome outcome = ReportOutcome.of(response.getReturnCode());
      if (outcome == ReportOutcome.TOO_SOON) {
        return heartbeat;
      }
      if (outcome != ReportOutcome.ACCEPTED) {
        return backOff("it answers " + Figures.word(outcome));
      }
      note("");
      backOff = Duration.ZERO;
      Iterator<String> message = Splitter.on(' ').split(response.getMessage()).iterator();
      Long millis = Longs.tryParse(message.next());
      clusterSlowdowns = SlowdownsFormat.read(message.hasNext() ? message.next() : "");
      return Duration.ofMillis(
          Longs.constrainToRange(millis == null ? 0 : millis, 0, MAX_INTERVAL.toMillis()));
    } catch (RemoteException e) {
      if (!RefreshChannel.isUnknownProtocol(e)) {
        return backOff(UserText.oneLine(UserText.causeOf(e)));
      }
      if (backOff.isZero()) {
        backOff = heartbeat.multipliedBy(HEARTBEATS_FOR_A_MONITOR_TO_START);
        return backOff;
      }
      note("it does not run a monitor that takes them");
      return PAUSE_WITHOUT_A_MONITOR;
    } catch (IOException e) {
      // The DataNode's own heartbeats log the details of a NameNode that cannot be reached.
      LOG.debug("Could not report to {}", nameNode, e);
      note("it cannot be reached");
      return heartbeat;
    }
  }

  private RefreshResponse send(String uuid, NodeLoad load) throws IOException {
    String description = "";
    if (accepted == null || load.node != accepted.node) {
      description = DescriptionFormat.write(load.node).toString();
      descriptionId = Hashing.murmur3_128().hashString(description, UTF_8).asLong();
    }
    String[] args = {
      LoadFormat.write(load, descriptionId), description, SlowdownsFormat.write(slowdowns.get())
    };
    accepted = null;
    RefreshResponse response = channel().call(uuid, args);
    accepted = response.getReturnCode() == ReportOutcome.ACCEPTED.code ? load : null;
    return response;
  }

  private RefreshChannel channel() throws IOException {
    RefreshChannel open = channel;
    if (open == null) {
      open = new RefreshChannel(DiskReportProtocol.class, DatanodeProtocolPB.class, nameNode, conf);
      channel = open;
    }
    return open;
  }

  private Duration backOff(String cause) {
    note(cause);
    backOff =
        Comparators.min(
            MAX_BACK_OFF, Comparators.max(heartbeat, backOff.multipliedBy(BACK_OFF_FACTOR)));
    return backOff;
  }

  /** The trouble is empty when all is well. Only a change is logged. */
  private void note(String newTrouble) {
    if (!newTrouble.isEmpty()) {
      clusterSlowdowns = TypicalSlowdowns.NONE;
    }
    if (newTrouble.equals(trouble) || Thread.currentThread().isInterrupted()) {
      return;
    }
    trouble = newTrouble;
    if (trouble.isEmpty()) {
      LOG.info("The NameNode {} takes disk reports", nameNode);
    } else {
      LOG.warn("The NameNode {} gets no disk reports: {}", nameNode, trouble);
    }
  }
}
