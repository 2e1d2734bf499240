package io.hdfsentropy.core.pacing;

import static com.google.common.collect.ImmutableList.toImmutableList;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Compares the clients' latency with a baseline, which is measured while the balancer holds back.
 * Workloads drift, so a new baseline is measured every so often.
 */
final class ClientImpact {
  private static final int BASELINE_READS = 200;

  /** Reads that share a queue are slow together, so many of them in one moment prove little. */
  private static final long MIN_BASELINE_MILLIS = 5_000;

  private static final int MAX_BASELINE_POLLS = 10;
  private static final int POLLS_BETWEEN_BASELINES = 100;
  private static final int READS_PER_WINDOW = 40;
  private static final int MAX_POLLS_PER_WINDOW = 5;

  private static final int SAMPLES_OF_PATIENCE = 3;
  private static final int READS_FOR_A_RATIO = 3;

  /** A hung move, or clients that come and go, must not hold a baseline up for longer. */
  private static final long LONGEST_WAIT_FOR_QUIET_MILLIS = 90_000;

  /** A queue this close to saturation says little about its utilisation. */
  private static final double MAX_UTILISATION = 0.95;

  /** The clients' latency over a short time. The ratio and the parts are of the baseline's. */
  static final class Window {
    final long millis;
    final double latencyRatio;

    /** The reads that were timed; 0 where only transfers were counted. */
    final long reads;

    /** What will remain when the plan is carried out. */
    final double incurable;

    /** What the plan has yet to cure. */
    final double uncured;

    private Window(long millis, double latencyRatio, long reads, double incurable, double uncured) {
      this.millis = millis;
      this.latencyRatio = latencyRatio;
      this.reads = reads;
      this.incurable = incurable;
      this.uncured = uncured;
    }
  }

  private final Collection<NodeActivity> nodes;
  private final BaselineRules rules;
  private long pollMillis;
  private long longestSampleMillis;
  private boolean hasJmx;
  private boolean measuringBaseline = true;
  private boolean isBaselineTimed;
  private long sinceMillis;

  /** Nodes are sampled at different times, and a shorter window would lack some of them. */
  private long leastWindowMillis;

  private long waitingForQuietSinceMillis;
  private long baselineEndedMillis;
  private double progressAtBaseline;
  private double curableAtBaseline;
  private long timedReads;
  private double sumOfSlowdowns;

  ClientImpact(Collection<NodeActivity> nodes, BaselineRules rules) {
    this.rules = rules;
    this.nodes = nodes;
  }

  /** A sample may span much more than the time between two polls. */
  void setTiming(long pollMillis, long longestSampleMillis) {
    this.pollMillis = pollMillis;
    this.longestSampleMillis = longestSampleMillis;
  }

  boolean isMeasuringBaseline() {
    return measuringBaseline;
  }

  void beginBaseline(long nowMillis) {
    measuringBaseline = true;
    waitingForQuietSinceMillis = nowMillis;
    restartBaseline(nowMillis);
  }

  /** Keeps the baseline, finished or not, for a plan whose progress starts from nothing. */
  void carryBaselineOver() {
    progressAtBaseline = 0;
  }

  /** Ignores a sample that began too early, as it would judge the wrong pace. */
  void add(NodeActivity node, ReadSample sample) {
    hasJmx = true;
    if (measuringBaseline) {
      if (sample.fromMillis() >= Math.max(sinceMillis, node.disturbedUntilMillis)) {
        node.baseline.add(sample);
      }
    } else if (sample.fromMillis() >= (rules.stopsTheMoves() ? baselineEndedMillis : sinceMillis)) {
      node.recent.add(sample);
      leastWindowMillis =
          Math.max(
              leastWindowMillis, Math.min(longestSampleMillis, sample.millis()) - pollMillis / 2);
      // A few seconds' reads can be off by half of a bound, which would last for ten minutes.
      if (rules.stopsTheMoves() && node.wasUndisturbedSince(sample.fromMillis())) {
        node.baseline.refine(sample);
      }
    }
  }

  void addPoll(NodeActivity node, int clientTransfers) {
    (measuringBaseline ? node.baseline : node.recent).addPoll(clientTransfers);
  }

  /** The latency on the nodes involved over their baseline; empty until enough has been seen. */
  Optional<Window> nextWindow(double progress, long nowMillis) {
    if (measuringBaseline) {
      discardDisturbedBaselines(nowMillis);
      if (nowMillis - sinceMillis >= MIN_BASELINE_MILLIS
          && hasSeenEnough(
              sum(node -> node.baseline), BASELINE_READS, MAX_BASELINE_POLLS, nowMillis)
          && !awaitsASample(nowMillis)) {
        endBaseline(progress, nowMillis);
      }
      return Optional.empty();
    }
    if (nowMillis - baselineEndedMillis
        >= Math.max(rules.leastMillisBetween, POLLS_BETWEEN_BASELINES * pollMillis)) {
      beginBaseline(nowMillis);
      return Optional.empty();
    }
    ClientLatency recent = sum(node -> isJudged(node) ? node.recent : new ClientLatency());
    if (nowMillis - sinceMillis < leastWindowMillis
        || !hasSeenEnough(recent, READS_PER_WINDOW, MAX_POLLS_PER_WINDOW, nowMillis)) {
      return Optional.empty();
    }
    long millis = nowMillis - sinceMillis;
    ClientLatency before = sum(node -> isJudged(node) ? node.baseline : new ClientLatency());
    beginWindow(nowMillis);
    double ratio = recent.over(before);
    long reads = before.reads() > 0 ? recent.reads() : 0;
    timedReads += reads;
    sumOfSlowdowns += reads * (ratio - 1);
    return Optional.of(new Window(millis, ratio, reads, 1 - curableAtBaseline, uncured(progress)));
  }

  /** The time of a sample's reads over that of the node's baseline, if enough reads tell that. */
  OptionalDouble latencyRatioOf(NodeActivity node, ReadSample sample) {
    return measuringBaseline || Math.min(sample.reads(), node.baseline.reads()) < READS_FOR_A_RATIO
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            sample.readSeconds() / sample.reads() / node.baseline.meanReadSeconds());
  }

  List<NodeActivity> busyNodes(long nowMillis) {
    return nodes.stream().filter(node -> node.clients(nowMillis) > 0).collect(toImmutableList());
  }

  long timedReads() {
    return timedReads;
  }

  double sumOfSlowdowns() {
    return sumOfSlowdowns;
  }

  /** The part of the baseline's latency that the plan has yet to cure. Early moves cure most. */
  double uncured(double progress) {
    return progress >= 1
        ? 0
        : curableAtBaseline * Math.pow((1 - progress) / (1 - progressAtBaseline), 2);
  }

  /** A node that the baseline has missed would be compared with other nodes' reads. */
  private boolean isJudged(NodeActivity node) {
    boolean wasMissed = isBaselineTimed && node.baseline.reads() == 0 && node.recent.reads() > 0;
    return node.isInvolved && node.hasBaseline && !wasMissed;
  }

  /**
   * Each DataNode renews its JMX figures at its own moment, so some samples come much later than
   * the first. A bound needs them all, since it foretells each node's harm from its own reads.
   */
  private boolean awaitsASample(long nowMillis) {
    // The sample that is under way when a baseline begins does not count.
    return rules.stopsTheMoves()
        && hasJmx
        && nowMillis - sinceMillis < 2 * longestSampleMillis
        && busyNodes(nowMillis).stream().anyMatch(node -> node.baseline.reads() == 0);
  }

  /** Where JMX times reads, counts of transfers suffice only after a long wait for a sample. */
  private boolean hasSeenEnough(ClientLatency seen, int reads, int maxPolls, long nowMillis) {
    long waited = nowMillis - sinceMillis;
    return seen.reads() >= reads
        || (waited >= maxPolls * pollMillis
            && (seen.reads() > 0
                || !hasJmx
                || waited >= SAMPLES_OF_PATIENCE * longestSampleMillis));
  }

  /**
   * Discards the baseline of each node that its earlier moves still disturb, and restarts the whole
   * baseline until there are clients, and few enough of their nodes are disturbed.
   */
  private void discardDisturbedBaselines(long nowMillis) {
    List<NodeActivity> busy = busyNodes(nowMillis);
    int disturbed = 0;
    for (NodeActivity node : busy) {
      if (node.moves() > rules.moves || node.disturbedUntilMillis > nowMillis) {
        node.baseline = new ClientLatency();
        node.disturbUntil(nowMillis);
        disturbed++;
      }
    }
    if (busy.isEmpty()) {
      waitingForQuietSinceMillis = nowMillis;
    }
    boolean isQuiet = !busy.isEmpty() && rules.tolerates(disturbed, busy.size());
    if (!isQuiet && nowMillis - waitingForQuietSinceMillis < LONGEST_WAIT_FOR_QUIET_MILLIS) {
      restartBaseline(nowMillis);
    }
  }

  private void restartBaseline(long nowMillis) {
    sinceMillis = nowMillis;
    nodes.forEach(node -> node.baseline = new ClientLatency());
  }

  private void endBaseline(double progress, long nowMillis) {
    measuringBaseline = false;
    nodes.forEach(
        node ->
            node.hasBaseline =
                node.baseline.reads() > 0 || node.disturbedUntilMillis <= sinceMillis);
    isBaselineTimed = nodes.stream().anyMatch(node -> node.baseline.reads() > 0);
    baselineEndedMillis = nowMillis;
    progressAtBaseline = progress;
    curableAtBaseline = curable(progress);
    beginWindow(nowMillis);
  }

  private void beginWindow(long nowMillis) {
    sinceMillis = nowMillis;
    leastWindowMillis = 0;
    nodes.forEach(node -> node.recent = new ClientLatency());
  }

  /** The part of the latency that the plan can cure, if n clients mean n / (1 + n) utilisation. */
  private double curable(double progress) {
    double now = 0;
    double after = 0;
    for (NodeActivity node : nodes) {
      double clients = node.baseline.clients();
      double growthLeft =
          node.role.growth() / Math.max(Double.MIN_NORMAL, 1 + progress * (node.role.growth() - 1));
      double utilisation = clients / (1 + clients);
      double utilisationAfter =
          Math.min(Math.max(MAX_UTILISATION, utilisation), utilisation * growthLeft);
      now += clients;
      after += utilisationAfter / (1 - utilisationAfter);
    }
    return now == 0 ? 0 : Math.max(0, 1 - after / now);
  }

  private ClientLatency sum(Function<NodeActivity, ClientLatency> part) {
    ClientLatency sum = new ClientLatency();
    nodes.forEach(node -> sum.add(part.apply(node)));
    return sum;
  }
}
