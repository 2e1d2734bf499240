package io.hdfsentropy.placement;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.placement.PlacementOptions;
import io.hdfsentropy.support.cluster.BalancerPresence;
import io.hdfsentropy.support.cluster.ClusterViews;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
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

  private final FaultLog faults = new FaultLog(LOG, "Placement fell back to stock");
  private volatile Supplier<PlacementView> views;
  private volatile Supplier<PlacementView> viewsWithoutWaiting;

  /** The views given here serve until {@link #watch} is called. */
  GuardedViews(Supplier<PlacementView> views) {

    this.views = views;
    this.viewsWithoutWaiting = views;
  }

  void watch(NetworkTopology topology, Configuration conf) {
    try {
      PlacementOptions options =
          PlacementOptions.of(
              Settings.PLACEMENT_STRATEGY.getOrDefault(conf, LOG),
              HadoopSettings.blockBytes(conf),
              Settings.OVERLOADED_WRITER_YIELDS.getOrDefault(conf, LOG));
      BalancerPresence balancer = BalancerPresence.of(topology);
      ClusterViews<PlacementView> recent =
          new ClusterViews<>(
              Part.PLACEMENT,
              topology,
              conf,
              PlacementView.STOCK,
              (storages, nodes, rates, previous) ->
                  previous.next(
                      ImmutableListMultimap.copyOf(
                          Multimaps.transformValues(storages, rates::forNewBlocks)),
                      nodes,
                      options,
                      rates,
                      balancer.makesRoom(Time.monotonicNow())),
              VIEW_LIFETIME,
              faults);
      views = () -> recent.get(Time.monotonicNow());
      viewsWithoutWaiting = () -> recent.latest(Time.monotonicNow());
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  <T> T ask(Function<PlacementView, T> question, T stockAnswer) {
    return ask(views, question, stockAnswer);
  }

  /** For a caller that holds the namesystem's write lock. It may get an old view. */
  <T> T askAtOnce(Function<PlacementView, T> question, T stockAnswer) {
    return ask(viewsWithoutWaiting, question, stockAnswer);
  }

  private <T> T ask(
      Supplier<PlacementView> source, Function<PlacementView, T> question, T stockAnswer) {
    try {
      return question.apply(source.get());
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
