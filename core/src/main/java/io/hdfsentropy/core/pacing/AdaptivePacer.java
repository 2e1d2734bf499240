package io.hdfsentropy.core.pacing;

import static java.util.Objects.requireNonNull;

import io.hdfsentropy.core.model.Move;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Leaves idle nodes unrestricted. The others get as many moves as keep a bound on their clients'
 * slowdown, or without one as cost their clients least, by additive increase and multiplicative
 * decrease (AIMD). An advisor can replace AIMD's choice, but never break the bound.
 */
public final class AdaptivePacer implements Pacer {
  /** Hadoop caches a DataNode's JMX figures this long by default, so samples come no more often. */
  private static final long JMX_CACHE_MILLIS = 10_000;

  /** Read samples count for this many polls beyond that, so that a busy node never looks idle. */
  private static final int MEMORY_POLLS = 3;

  /** After a longer gap between two plans, what was known of the clients is too old. */
  private static final long LONGEST_GAP_MILLIS = 60_000;

  private final Map<String, NodeActivity> nodes = new HashMap<>();

  private final Map<Move, Long> startedAtMillis = new HashMap<>();
  private final ClientImpact impact;
  private final PaceAdvisor advisor;
  private final PaceControl control;
  private final BaselineRules rules;
  private long memoryMillis = JMX_CACHE_MILLIS;

  /** Until then, a node that looks idle may have readers that no sample has shown yet. */
  private long unsureUntilMillis;

  private long plannedBytes = 1;
  private long movedBytes;
  private long movedBytesAtPlan;
  private long refusals;
  private long refusalsAtWindow;
  private long lastPollMillis = Long.MIN_VALUE / 2;

  /** The bound on the slowdown is a fraction: 0.2 lets reads take a fifth longer. */
  public AdaptivePacer(PaceAdvisor advisor, OptionalDouble maxSlowdown) {
    this.advisor = advisor;
    this.control =
        maxSlowdown.isPresent()
            ? new SlowdownBudget(maxSlowdown.getAsDouble(), nodes.values())
            : new Aimd();
    this.rules = control.baselineRules();
    this.impact = new ClientImpact(nodes.values(), rules);
  }

  /**
   * Must be called while no move runs. It measures the clients anew, except that a still baseline
   * carries over from a plan that has just ended, or short plans would never get beyond it.
   */
  public void beginPlan(
      Map<String, NodeRole> roles, long bytesToMove, Duration pollInterval, long nowMillis) {
    memoryMillis = JMX_CACHE_MILLIS + MEMORY_POLLS * pollInterval.toMillis();
    impact.setTiming(pollInterval.toMillis(), memoryMillis);
    nodes.keySet().retainAll(roles.keySet());
    roles.forEach((id, role) -> node(id).role = role);
    advisor.beginPlan();
    plannedBytes = Math.max(1, bytesToMove);
    movedBytesAtPlan = movedBytes;
    if (rules.stopsTheMoves() && nowMillis - lastPollMillis < LONGEST_GAP_MILLIS) {
      impact.carryBaselineOver();
      // The new plan's first samples take a while.
      nodes.values().forEach(node -> node.keepReaders(lastPollMillis, nowMillis + memoryMillis));
      return;
    }
    unsureUntilMillis = rules.stopsTheMoves() ? nowMillis + memoryMillis : Long.MIN_VALUE;
    nodes.values().forEach(node -> node.isInvolved = false);
    control.restart(nowMillis);
    impact.beginBaseline(nowMillis);
  }

  /**
   * Takes the nodes' transfers, the balancer's own among them.
   *
   * @param transfers the counts in their heartbeats, which include idle streams
   * @param streams those that wait for a disk, on the nodes that measure that
   */
  public void observe(
      Map<String, Integer> transfers,
      Map<String, Integer> streams,
      List<ReadSample> samples,
      long nowMillis) {
    lastPollMillis = nowMillis;
    transfers.forEach(
        (id, count) -> {
          impact.addPoll(node(id), node(id).poll(count));
          node(id).measure(streams.get(id));
        });
    for (ReadSample sample : samples) {
      NodeActivity node = node(sample.node());
      node.sample(sample, memoryMillis);
      advisor.sampled(sample, () -> impact.latencyRatioOf(node, sample));
      impact.add(node, sample);
    }
    nodes.values().forEach(node -> node.clientsAtLastPoll = node.clients(nowMillis));
    control.polled(nowMillis);
    boolean wasMeasuringBaseline = impact.isMeasuringBaseline();
    if (wasMeasuringBaseline) {
      refusalsAtWindow = refusals;
    }
    impact
        .nextWindow(progress(), nowMillis)
        .ifPresent(
            window -> {
              control.adjust(window, refusals > refusalsAtWindow);
              refusalsAtWindow = refusals;
            });
    if (wasMeasuringBaseline && !impact.isMeasuringBaseline()) {
      unsureUntilMillis = Long.MIN_VALUE;
      control.baselineEnded();
    }
    consultAdvisor(nowMillis);
  }

  @Override
  public boolean admits(String id, long nowMillis) {
    NodeActivity node = node(id);
    boolean isIdle = node.clients(nowMillis) == 0 && nowMillis >= unsureUntilMillis;
    boolean admitted =
        isIdle
            || (impact.isMeasuringBaseline()
                ? node.moves() < rules.moves
                : control.admits(node, advisor.allowanceOf(id), nowMillis));
    refusals += admitted ? 0 : 1;
    return admitted;
  }

  @Override
  public void started(Move move, long nowMillis) {
    startedAtMillis.put(move, nowMillis);
    advisor.started(move, conditionsAt(nowMillis), nowMillis);
    involve(node(move.replica.source()), nowMillis);
    for (String id : move.ends()) {
      involve(node(id), nowMillis);
      node(id).moveStarted(partOf(move, id));
      control.movesChanged(node(id), partOf(move, id), nowMillis);
    }
  }

  @Override
  public void ended(Move move, boolean succeeded, long nowMillis) {
    long tookMillis = nowMillis - requireNonNull(startedAtMillis.remove(move));
    advisor.ended(move, succeeded, tookMillis);
    for (String id : move.ends()) {
      if (node(id).moves() > rules.moves) {
        // An older sample has this move in it, even if no poll saw the move.
        node(id).disturbUntil(nowMillis);
      }
      node(id).moveEnded(partOf(move, id));
      control.movesChanged(node(id), -partOf(move, id), nowMillis);
    }

    if (succeeded) {
      movedBytes += move.replica.bytes();
      control.received(node(move.target), move.replica.bytes(), tookMillis, nowMillis);
      if (rules.afterAWriteMillis > 0) {
        node(move.target).disturbUntil(nowMillis + rules.afterAWriteMillis);
      }
    }
  }

  /** A byte takes longer on a busy node, and delays more clients all that while. */
  @Override
  public double harmPerByte(String id, long nowMillis) {
    double clients = node(id).clients(nowMillis);
    return clients * (1 + clients) / node(id).role.speed();
  }

  @Override
  public OptionalDouble cost(Move move) {
    return advisor.cost(move, conditionsAt(lastPollMillis));
  }

  public PaceStatus status(long nowMillis) {
    PaceStatus.Rule rule = advisor.isInForce() ? PaceStatus.Rule.LEARNED : control.rule();
    if (impact.busyNodes(nowMillis).isEmpty() && nowMillis >= unsureUntilMillis) {
      rule = PaceStatus.Rule.FULL_SPEED;
    } else if (impact.isMeasuringBaseline()) {
      rule = PaceStatus.Rule.CALM;
    }
    return PaceStatus.builder()
        .rule(rule)
        .level(control.level())
        .refusals(refusals)
        .bytesMoved(movedBytes)
        .timedReads(impact.timedReads())
        .sumOfSlowdowns(impact.sumOfSlowdowns())
        .timeError(advisor.timeError())
        .slowdownError(advisor.slowdownError())
        .build();
  }

  private double partOf(Move move, String end) {
    return node(end)
        .role
        .partOfAMoveWith(node(end.equals(move.proxy) ? move.target : move.proxy).role);
  }

  private void involve(NodeActivity node, long nowMillis) {
    if (!node.isInvolved) {
      control.involve(node, nowMillis);
      node.isInvolved = true;
    }
  }

  private void consultAdvisor(long nowMillis) {
    if (impact.isMeasuringBaseline()) {
      advisor.suspend();
    } else {
      advisor.reconsider(this::clientsOfImbalance, conditionsAt(nowMillis));
    }
  }

  private double clientsOfImbalance() {
    double clients = nodes.values().stream().mapToDouble(node -> node.baseline.clients()).sum();
    long targets = nodes.values().stream().filter(node -> node.role.growth() > 1).count();
    return clients * impact.uncured(progress()) / Math.max(1, targets);
  }

  private Function<String, NodeConditions> conditionsAt(long nowMillis) {
    return id -> node(id).conditions(nowMillis);
  }

  private double progress() {
    return Math.min(1, (double) (movedBytes - movedBytesAtPlan) / plannedBytes);
  }

  private NodeActivity node(String id) {
    return nodes.computeIfAbsent(id, key -> new NodeActivity());
  }
}
