package io.hdfsentropy.balancer.execute;

import com.google.common.base.Stopwatch;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.balancer.options.BalancerOptions;
import io.hdfsentropy.support.admin.AdminProtocol;
import java.time.Duration;
import java.util.List;

/** Tells the NameNodes whether placement can count on this run to make room for new data. */
final class RoomNews {
  /** A NameNode forgets the news when it restarts, which a run of weeks must make up for. */
  private static final Duration REPEAT_AFTER = Duration.ofHours(1);

  private final BalancerOptions options;
  private final Table<Nameservice, List<String>, Stopwatch> told = HashBasedTable.create();

  RoomNews(BalancerOptions options) {
    this.options = options;
  }

  void makingRoom(Nameservice nameservice) {
    tell(nameservice, AdminProtocol.MAKING_ROOM);
  }

  void outOfOldData(Nameservice nameservice) {
    tell(nameservice, AdminProtocol.OUT_OF_OLD_DATA);
  }

  private void tell(Nameservice nameservice, List<String> news) {
    Stopwatch since = told.get(nameservice, news);
    if (options.makesRoom() && (since == null || since.elapsed().compareTo(REPEAT_AFTER) >= 0)) {
      told.put(nameservice, news, Stopwatch.createStarted());
      nameservice.tellNameNodes(news);
    }
  }
}
