package io.hdfsentropy.placement;

import io.hdfsentropy.cluster.ClusterObserver;
import io.hdfsentropy.cluster.ClusterViews;
import io.hdfsentropy.cluster.FaultLog;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps placement's view of the cluster recent, and turns any fault into stock's answer. */
final class GuardedViews {
  private static final Logger LOG = LoggerFactory.getLogger(GuardedViews.class);
  private static final Duration VIEW_LIFETIME = Duration.ofSeconds(1);

  private final String user;
  private final FaultLog faults = new FaultLog(LOG, "Placement fell back to stock");
  private volatile Supplier<PlacementView> views;

  /** The user is named in the log. The views serve until {@link #watch} is called. */
  GuardedViews(String user, Supplier<PlacementView> views) {
    this.user = user;
    this.views = views;
  }

  void watch(NetworkTopology topology, Configuration conf) {
    try {
      PlacementSettings settings = new PlacementSettings(conf);
      ClusterViews<PlacementView> recent =
          new ClusterViews<>(
              new ClusterObserver(topology, conf, user),
              PlacementView.STOCK,
              (groups, previous) -> previous.next(groups, settings),
              VIEW_LIFETIME,
              faults);
      views = () -> recent.get(Time.monotonicNow());
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  <T> T ask(Function<PlacementView, T> question, T stockAnswer) {
    try {
      return question.apply(views.get());
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return stockAnswer;
    }
  }

  void tell(Consumer<PlacementView> news) {
    try {
      news.accept(views.get());
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  long faultCount() {
    return faults.count();
  }
}
