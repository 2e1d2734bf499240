package io.hdfsentropy.monitor.peers;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Comparators;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.support.rpc.RefreshChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.hadoop.hdfs.protocolPB.NamenodeProtocolPB;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.Time;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches from one other NameNode. It runs on a thread of its own, as that one may hang. */
public final class HeatFetcher {
  /** A NameNode that stops takes at most this much of its opens with it. */
  public static final Duration INTERVAL = Duration.ofMillis(250);

  private static final Logger LOG = LoggerFactory.getLogger(HeatFetcher.class);
  private static final Duration MAX_PAUSE_WHILE_DOWN = Duration.ofSeconds(8);

  /** A NameNode without the monitor logs a stack trace for each call. */
  private static final Duration MAX_PAUSE_WITHOUT_A_MONITOR = Duration.ofMinutes(5);

  private final Supplier<Peer> lookUp;
  private final String blockPoolId;
  private final HeatTracker heat;

  private volatile Peer peer;
  private volatile @Nullable RefreshChannel channel;
  private volatile String trouble = "it has not been tried";
  private long run = HeatNews.NO_RUN;
  private long position;
  private Duration pause = Duration.ZERO;
  private long dueMillis = Long.MIN_VALUE;

  HeatFetcher(Peer peer, Supplier<Peer> lookUp, String blockPoolId, HeatTracker heat) {
    this.peer = peer;
    this.lookUp = lookUp;
    this.blockPoolId = blockPoolId;
    this.heat = heat;
  }

  public void fetchIfDue() {
    if (Time.monotonicNow() < dueMillis) {
      return;
    }
    try {
      boolean isBehind = true;
      while (isBehind && !Thread.currentThread().isInterrupted()) {
        isBehind = fetch();
      }
      pause = Duration.ZERO;
      note("");
    } catch (IOException e) {
      LOG.debug("Could not fetch heat from {}", peer, e);
      close();
      backOff(e);
    }
  }

  public void close() {
    IOUtils.cleanupWithLogger(LOG, channel);
    channel = null;
  }

  Peer peer() {
    return peer;
  }

  boolean isInTouch() {
    return trouble.isEmpty();
  }

  /** Returns whether there is more. */
  private boolean fetch() throws IOException {
    RefreshResponse response =
        channel().call(blockPoolId, Long.toString(run), Long.toString(position));
    if (response.getReturnCode() != HeatProtocol.ANSWERED) {
      throw new AccessControlException("it answers " + quote(response.getMessage()));
    }
    HeatNews news = HeatNews.parse(response.getMessage());
    heat.adopt(news.heat, Duration.ZERO);
    heat.receive(news.opens);
    run = news.run;
    position = news.position;
    return news.opens.size() == HeatNews.MAX_OPENED_FILES;
  }

  private RefreshChannel channel() throws IOException {
    RefreshChannel open = channel;
    if (open == null) {
      // A NameNode that was away may come back at another address.
      peer = lookUp.get();
      open =
          new RefreshChannel(HeatProtocol.class, NamenodeProtocolPB.class, peer.address, peer.conf);
      channel = open;
    }
    return open;
  }

  private void backOff(IOException e) {
    boolean lacksMonitor = RefreshChannel.isUnknownProtocol(e);
    pause =
        Comparators.min(
            lacksMonitor ? MAX_PAUSE_WITHOUT_A_MONITOR : MAX_PAUSE_WHILE_DOWN,
            Comparators.max(INTERVAL, pause.multipliedBy(2)));
    dueMillis = Time.monotonicNow() + pause.toMillis();
    note(
        lacksMonitor
            ? "it does not run a monitor that shares them"
            : UserText.oneLine(UserText.causeOf(e)));
  }

  /** The trouble is empty when all is well. Only a change is logged. */
  private void note(String newTrouble) {
    if (newTrouble.equals(trouble) || Thread.currentThread().isInterrupted()) {
      return;
    }
    trouble = newTrouble;
    if (newTrouble.isEmpty()) {
      LOG.info("Counting the opens of the NameNode {}", peer);
    } else {
      LOG.warn("Not counting the opens of the NameNode {}: {}", peer, newTrouble);
    }
  }
}
