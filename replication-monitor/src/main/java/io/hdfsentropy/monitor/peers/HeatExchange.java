package io.hdfsentropy.monitor.peers;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.RateLimiter;
import io.hdfsentropy.core.heat.AccessLog;
import io.hdfsentropy.core.heat.HeatSnapshot;
import io.hdfsentropy.monitor.heat.HeatTracker;
import io.hdfsentropy.monitor.rpc.RefreshServers;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.GenericRefreshProtocol;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.Server;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the other NameNodes on RPC handlers, without the namesystem lock, and has a fetcher for
 * each. Every NameNode passes on only the opens that it has served itself, so none counts twice.
 */
public final class HeatExchange implements GenericRefreshProtocol {
  private static final Logger LOG = LoggerFactory.getLogger(HeatExchange.class);
  private static final double LINES_PER_SECOND = 1.0 / 60;

  private final long run =
      ThreadLocalRandom.current().nextLong(HeatNews.NO_RUN + 1, Long.MAX_VALUE);

  private final RateLimiter lines = RateLimiter.create(LINES_PER_SECOND);
  private final List<HeatFetcher> fetchers = new CopyOnWriteArrayList<>();
  private final String blockPoolId;
  private final HeatTracker heat;

  public HeatExchange(String blockPoolId, HeatTracker heat) {
    this.blockPoolId = blockPoolId;
    this.heat = heat;
  }

  /** Begins to answer, and returns the fetchers for the caller to run. */
  public List<HeatFetcher> start(NameNode nameNode, Configuration conf) {
    for (Peer peer : Peer.lookUpAll(conf)) {
      int place = fetchers.size();
      fetchers.add(new HeatFetcher(peer, () -> Peer.lookUp(conf, place), blockPoolId, heat));
    }
    if (!fetchers.isEmpty()) {
      RefreshServers.serve(nameNode, HeatProtocol.class, this);
    }
    return ImmutableList.copyOf(fetchers);
  }

  /** How many of the other NameNodes' opens are not being counted. */
  public long peersOutOfTouch() {
    return fetchers.stream().filter(fetcher -> !fetcher.isInTouch()).count();
  }

  @Override
  public Collection<RefreshResponse> refresh(String pool, String[] args) throws IOException {
    if (!isCalledByAPeer()) {
      return refuse("the caller is not another NameNode of this nameservice");
    }
    if (!pool.equals(blockPoolId)) {
      return refuse("the caller has another namespace");
    }
    Long callersRun = args.length == 2 ? Longs.tryParse(args[0]) : null;
    Long position = args.length == 2 ? Longs.tryParse(args[1]) : null;
    if (callersRun == null || position == null) {
      return refuse("the call is malformed");
    }
    // A caller that knew an earlier run lacks only the opens of this one.
    HeatNews news =
        callersRun == HeatNews.NO_RUN ? allHeat() : opensSince(callersRun == run ? position : 0);
    return RefreshServers.answer(HeatProtocol.ANSWERED, news.toMessage());
  }

  private HeatNews allHeat() {
    return new HeatNews(run, heat.ownOpens().end(), heat.snapshot(), ImmutableMap.of());
  }

  private HeatNews opensSince(long position) {
    AccessLog.Excerpt opens = heat.ownOpens().since(position, HeatNews.MAX_OPENED_FILES);
    return new HeatNews(run, opens.end, HeatSnapshot.EMPTY, opens.accesses);
  }

  private boolean isCalledByAPeer() throws IOException {
    for (HeatFetcher fetcher : fetchers) {
      if (fetcher.peer().isCalling()) {
        return true;
      }
    }
    return false;
  }

  private Collection<RefreshResponse> refuse(String reason) throws IOException {
    if (lines.tryAcquire()) {
      LOG.warn(
          "Refused the heat to {} at {}: {}",
          quote(NameNode.getRemoteUser().getUserName()),
          Server.getRemoteAddress(),
          reason);
    }
    return RefreshServers.answer(HeatProtocol.REFUSED, reason);
  }
}
