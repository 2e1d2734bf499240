package io.hdfsentropy.core.pacing;

import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.stats.Medians;
import java.util.Collection;
import java.util.OptionalInt;

/**
 * Spends the slowdown that the clients may be made to bear. A move shares one disk of each of its
 * nodes with the clients there, and so doubles their time on it. That foretells the harm of each
 * move, in clients kept waiting, before any read has shown it. The reads' measured times are late
 * and noisy, and only correct the forecast.
 */
final class SlowdownBudget implements PaceControl {
  /** What has been overspent is made up for within about this time. */
  private static final double SETTLING_MILLIS = 2_000;

  /** No node bears more than this many times the mean, unless a single move does. */
  private static final double MOST_FOR_ONE_NODE = 2;

  /** A disk needs less for any block, whatever a disks file of mere ratios says. */
  private static final double LONGEST_HIDDEN_MILLIS = 10_000;

  private final Collection<NodeActivity> nodes;
  private final HarmCorrection correction;
  private final SlowdownLedger ledger;
  private double clientsInvolved;
  private double harm;

  /** Nothing is saved up, as a burst of long moves would far outlast the savings. */
  private double debtMillis;

  private boolean hasMetClients;
  private double harmMillisInWindow;
  private double clientMillisInWindow;
  private long settledAtMillis;

  /** The bound is a fraction: 0.2 lets reads take a fifth longer. */
  SlowdownBudget(double bound, Collection<NodeActivity> nodes) {

    this.nodes = nodes;
    this.correction = new HarmCorrection(bound);
    this.ledger = new SlowdownLedger(bound);
  }

  @Override
  public PaceStatus.Rule rule() {
    return PaceStatus.Rule.MAX_SLOWDOWN;
  }

  @Override
  public double level() {
    return nodes.isEmpty() ? 0 : allowed() * Medians.of(nodes, node -> node.role.disks());
  }

  @Override
  public BaselineRules baselineRules() {
    return BaselineRules.STILL;
  }

  @Override
  public void restart(long nowMillis) {
    clientsInvolved = 0;
    harm = 0;
    hasMetClients = false;
    settledAtMillis = nowMillis;
  }

  @Override
  public void baselineEnded() {
    if (!hasMetClients) {
      // The moves that ran at full speed until clients came could take hours to make up for.
      debtMillis = 0;
      hasMetClients = true;
    }
    correction.baselineChanged();
    ledger.baselineChanged();
    beginWindow();
  }

  @Override
  public boolean admits(NodeActivity node, OptionalInt advised, long nowMillis) {
    settle(nowMillis);
    return node.moves() < advised.orElse(Integer.MAX_VALUE)
        && node.moves() < MOST_FOR_ONE_NODE * allowed() * node.role.disks()
        && harm + debtMillis / SETTLING_MILLIS <= allowed() * clientsInvolved;
  }

  @Override
  public void involve(NodeActivity node, long nowMillis) {
    settle(nowMillis);
    clientsInvolved += node.clientsAtLastPoll;
  }

  @Override
  public void movesChanged(NodeActivity node, int change, long nowMillis) {
    settle(nowMillis);
    harm += change * harmOfAMove(node);
  }

  /** The page cache can end a move long before the disk has done its work. */
  @Override
  public void received(NodeActivity node, long bytes, long tookMillis) {
    double hiddenMillis =
        Doubles.constrainToRange(
            1000.0 * bytes / node.role.diskBytesPerSecond() - tookMillis, 0, LONGEST_HIDDEN_MILLIS);
    debtMillis += hiddenMillis * harmOfAMove(node);
    harmMillisInWindow += hiddenMillis * harmOfAMove(node);
  }

  @Override
  public void polled(long nowMillis) {
    settle(nowMillis);
    double clientsBefore = clientsInvolved;
    clientsInvolved =
        nodes.stream()
            .filter(node -> node.isInvolved)
            .mapToDouble(node -> node.clientsAtLastPoll)
            .sum();
    harm = nodes.stream().mapToDouble(node -> node.moves() * harmOfAMove(node)).sum();
    // A debt to many clients would take the few that remain hours to work off.
    debtMillis *= clientsBefore > 0 ? clientsInvolved / clientsBefore : 0;
  }

  @Override
  public void adjust(ClientImpact.Window window, boolean hasRefused) {
    if (clientMillisInWindow > 0) {
      correction.learn(harmMillisInWindow / clientMillisInWindow, window);
      ledger.enter(window);
    }
    beginWindow();
  }

  /** The slowdown that may be foretold, so that the measured one meets the aim. */
  private double allowed() {
    return ledger.aim() / correction.factor();
  }

  private void beginWindow() {
    harmMillisInWindow = 0;
    clientMillisInWindow = 0;
  }

  private void settle(long nowMillis) {
    long elapsed = Math.max(0, nowMillis - settledAtMillis);
    debtMillis = Math.max(0, debtMillis + (harm - allowed() * clientsInvolved) * elapsed);
    harmMillisInWindow += harm * elapsed;
    clientMillisInWindow += clientsInvolved * elapsed;
    settledAtMillis += elapsed;
  }

  private static double harmOfAMove(NodeActivity node) {
    return node.clientsAtLastPoll / node.role.disks();
  }
}
