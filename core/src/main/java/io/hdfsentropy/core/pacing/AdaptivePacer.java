package io.hdfsentropy.core.pacing;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.hdfsentropy.core.model.Move;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Leaves idle nodes unrestricted, and gives the others as many moves as cost their clients least:
 * by the learned model where that is trusted, and otherwise by additive increase and multiplicative
 * decrease (AIMD). A bound on the clients' slowdown is always AIMD's to keep.
 */
public final class AdaptivePacer implements Pacer {
  /** When the learned model sets the pace. */
  public enum Trust {
    NEVER,
    WHILE_ACCURATE,
    ONCE_FITTED
  }

  /** Read samples count for longer than Hadoop caches a DataNode's JMX figures by default. */
  private static final long LEAST_MEMORY_MILLIS = 12_000;

  private static final int MEMORY_POLLS = 4;

  private final Map<String, NodeActivity> nodes = new HashMap<>();

  private final CostModel model = new CostModel();
  private final CostModelTrainer trainer = new CostModelTrainer(model);
  private final LearnedPace learned;
  private final OptionalDouble maxSlowdown;
  private final ClientImpact impact = new ClientImpact(nodes.values());
  private final Aimd aimd;
  private long memoryMillis = LEAST_MEMORY_MILLIS;

  private long plannedBytes = 1;
  private long movedBytes;
  private long lastPollMillis;

  /** The bound on the slowdown is a fraction: 0.2 lets reads take a fifth longer. */
  public AdaptivePacer(Trust trust, OptionalDouble maxSlowdown) {
    this.maxSlowdown = maxSlowdown;
    this.learned = new LearnedPace(model, trust);
    this.aimd = new Aimd(maxSlowdown);
  }

  /** Must be called while no move runs. It keeps the model, but measures the clients anew. */
  public void beginPlan(
      Map<String, NodeRole> roles, long bytesToMove, Duration pollInterval, long nowMillis) {
    memoryMillis = Math.max(LEAST_MEMORY_MILLIS, MEMORY_POLLS * pollInterval.toMillis());
    impact.setTiming(pollInterval.toMillis(), memoryMillis);
    aimd.restart();
    nodes.keySet().retainAll(roles.keySet());
    roles.forEach(
        (id, role) -> {
          node(id).role = role;
          node(id).isInvolved = false;
        });
    learned.forgetMoves();
    plannedBytes = Math.max(1, bytesToMove);
    movedBytes = 0;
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
      trainer.sampled(sample, impact.isMeasuringBaseline() ? new ClientLatency() : node.baseline);
      impact.add(node, sample);
    }
    if (impact.isMeasuringBaseline()) {
      discardDisturbedBaselines(nowMillis);
    }
    impact
        .latencyRatio(progress(), nowMillis)
        .ifPresent(waiting -> aimd.adjust(waiting, impact.incurable(), impact.uncured(progress())));
    consultModel(nowMillis);
  }

  @Override
  public boolean admits(String id, long nowMillis) {
    NodeActivity node = node(id);
    boolean admitted =
        node.clients(nowMillis) == 0 || node.hasRoomWithin(allowance(id, node), nowMillis);
    if (!admitted) {
      aimd.noteRefusal();
    }
    return admitted;
  }

  @Override
  public void started(Move move, long nowMillis) {
    trainer.started(move, conditionsOf(move, nowMillis), nowMillis);
    node(move.replica.source()).isInvolved = true;
    move.ends().forEach(id -> node(id).moveStarted());
    learned.started(move);
  }

  @Override
  public void ended(Move move, boolean succeeded, long nowMillis) {
    long tookMillis = trainer.ended(move, succeeded, nowMillis);
    move.ends().forEach(id -> node(id).moveEnded(tookMillis, nowMillis));
    movedBytes += succeeded ? move.replica.bytes() : 0;
  }

  /** A byte takes longer on a busy node, and delays more clients all that while. */
  @Override
  public double harmPerByte(String id, long nowMillis) {
    double clients = node(id).clients(nowMillis);
    return clients * (1 + clients) / node(id).role.speed();
  }

  @Override
  public OptionalDouble cost(Move move) {
    return learned.isInForce()
        ? learned.cost(conditionsOf(move, lastPollMillis))
        : OptionalDouble.empty();
  }

  public PaceStatus status(long nowMillis) {
    PaceStatus.Rule rule = learned.isInForce() ? PaceStatus.Rule.LEARNED : PaceStatus.Rule.AIMD;
    if (busyNodes(nowMillis).isEmpty()) {
      rule = PaceStatus.Rule.FULL_SPEED;
    } else if (impact.isMeasuringBaseline()) {
      rule = PaceStatus.Rule.CALM;
    }
    return PaceStatus.of(rule, aimd.level(), model.timeError(), model.slowdownError());
  }

  /**
   * Returns how many moves the node may run. Without a bound on the slowdown that is at least one,
   * as less would only prolong the same harm and the imbalance.
   */
  private double allowance(String id, NodeActivity node) {
    if (impact.isMeasuringBaseline()) {
      return maxSlowdown.isPresent() ? 0 : 1;
    }
    double byAimd = aimd.level() * node.role.speed();
    Optional<Double> byModel = learned.allowanceOf(id).map(Integer::doubleValue);
    return maxSlowdown.isPresent()
        ? Math.min(byAimd, byModel.orElse(byAimd))
        : byModel.orElse(Math.max(1, byAimd));
  }

  /**
   * Discards the baseline of each node that still runs too many of its earlier moves, and restarts
   * the whole baseline until most busy nodes do not.
   */
  private void discardDisturbedBaselines(long nowMillis) {
    List<NodeActivity> busy = busyNodes(nowMillis);
    int disturbed = 0;
    for (NodeActivity node : busy) {
      if (node.moves() > (maxSlowdown.isPresent() ? 0 : 1)) {
        node.baseline = new ClientLatency();
        node.disturbedAtMillis = nowMillis;
        disturbed++;
      }
    }
    if (2 * disturbed >= busy.size()) {
      impact.beginBaseline(nowMillis);
    }
  }

  private void consultModel(long nowMillis) {
    if (impact.isMeasuringBaseline()) {
      learned.suspend();
      return;
    }
    double clients = nodes.values().stream().mapToDouble(node -> node.baseline.clients()).sum();
    long targets = nodes.values().stream().filter(node -> node.role.growth() > 1).count();
    learned.reconsider(
        clients * impact.uncured(progress()) / Math.max(1, targets),
        move -> conditionsOf(move, nowMillis));
  }

  private MoveConditions conditionsOf(Move move, long nowMillis) {
    Function<NodeActivity, MoveConditions.End> end =
        node -> MoveConditions.End.of(node.role.speed(), node.moves() + 1, node.clients(nowMillis));
    return MoveConditions.of(
        move.replica.bytes(),
        move.isWithinRack,
        end.apply(node(move.proxy)),
        end.apply(node(move.target)));
  }

  private List<NodeActivity> busyNodes(long nowMillis) {
    return nodes.values().stream()
        .filter(node -> node.clients(nowMillis) > 0)
        .collect(toImmutableList());
  }

  private double progress() {
    return Math.min(1, (double) movedBytes / plannedBytes);
  }

  private NodeActivity node(String id) {
    return nodes.computeIfAbsent(id, key -> new NodeActivity());
  }
}
