package io.hdfsentropy.core.pacing;

import io.hdfsentropy.core.stats.Medians;
import java.util.Collection;
import java.util.OptionalInt;

/**
 * Spends the slowdown that the clients may be made to bear. A move shares one disk of each of its
 * nodes with the clients there, and so doubles their time on it. Its write-back holds them up once
 * more. That foretells the harm of each move, in clients kept waiting, before any read has shown
 * it. The reads' measured times are late and noisy, and only correct the two forecasts.
 */
final class SlowdownBudget implements PaceControl {
  /** What has been overspent is made up for within about this time. */
  private static final double SETTLING_MILLIS = 2_000;

  /** No node bears more than this many times the mean, unless a single move does. */
  private static final double MOST_FOR_ONE_NODE = 2;

  private static final double LEAST_FOR_SHARING = 1.0 / 8;

  /** With its native library, a DataNode writes all but the end of a block while it receives it. */
  private static final double LEAST_FOR_WRITE_BACKS = 1.0 / 64;

  private final Collection<NodeActivity> nodes;
  private final HarmCorrection ofSharing;
  private final HarmCorrection ofWriteBacks;
  private final WriteBacks writeBacks = new WriteBacks();
  private final SlowdownLedger ledger;
  private int nodesInvolved;
  private double clientsInvolved;

  /** The clients that share a disk with a move. */
  private double clientsSharing;

  /** Nothing is saved up, as a burst of long moves would far outlast the savings. */
  private double debtMillis;

  /** The part of the last moves' harm that was not left for their write-back. */
  private double partForSharing = 1;

  private boolean hasMetClients;
  private double sharedMillisInWindow;
  private double deferredMillisInWindow;
  private double dueMillisInWindow;
  private double clientMillisInWindow;
  private double harmToComeAtWindow;
  private long settledAtMillis;

  /** The bound is a fraction: 0.2 lets reads take a fifth longer. */
  SlowdownBudget(double bound, Collection<NodeActivity> nodes) {
    this.nodes = nodes;
    this.ofSharing = new HarmCorrection(bound, LEAST_FOR_SHARING);
    this.ofWriteBacks = new HarmCorrection(bound, LEAST_FOR_WRITE_BACKS);
    this.ledger = new SlowdownLedger(bound);
  }

  @Override
  public PaceStatus.Rule rule() {
    return PaceStatus.Rule.MAX_SLOWDOWN;
  }

  @Override
  public double level() {
    return nodes.isEmpty()
        ? 0
        : partForSharing * movesOfADisk() * Medians.of(nodes, node -> node.role.disks());
  }

  @Override
  public BaselineRules baselineRules() {
    return BaselineRules.STILL;
  }

  @Override
  public void restart(long nowMillis) {
    nodesInvolved = 0;
    clientsInvolved = 0;
    clientsSharing = 0;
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
    ofSharing.forgetTheGain();
    ofSharing.baselineChanged();
    ofWriteBacks.baselineChanged();
    ledger.baselineChanged();
    beginWindow();
  }

  @Override
  public boolean admits(NodeActivity node, OptionalInt advised, long nowMillis) {
    settle(nowMillis);
    return node.moves() < advised.orElse(Integer.MAX_VALUE)
        && hasRoomOn(node)
        && overspending() + debtMillis / SETTLING_MILLIS <= 0;
  }

  @Override
  public void involve(NodeActivity node, long nowMillis) {
    settle(nowMillis);
    nodesInvolved++;
    clientsInvolved += node.clientsAtLastPoll;
  }

  @Override
  public void movesChanged(NodeActivity node, double change, long nowMillis) {
    settle(nowMillis);
    clientsSharing += change * node.clientsOfADisk();
  }

  @Override
  public void received(NodeActivity node, long bytes, long tookMillis, long nowMillis) {
    double harmMillis = writeBacks.add(node, bytes, tookMillis, nowMillis);
    debtMillis += ofWriteBacks.factor() * harmMillis;
    deferredMillisInWindow += harmMillis;
  }

  @Override
  public void polled(long nowMillis) {
    settle(nowMillis);
    dueMillisInWindow += writeBacks.takeDue(nowMillis);
    double clientsBefore = clientsInvolved;
    nodesInvolved = 0;
    clientsInvolved = 0;
    clientsSharing = 0;
    for (NodeActivity node : nodes) {
      nodesInvolved += node.isInvolved ? 1 : 0;
      clientsInvolved += node.isInvolved ? node.clientsAtLastPoll : 0;
      clientsSharing += node.clientsSharing();
    }
    // A debt to many clients would take the few that remain hours to work off.
    debtMillis *= clientsBefore > 0 ? clientsInvolved / clientsBefore : 0;
  }

  /** Blames each forecast for the measured slowdown in proportion to what it had expected. */
  @Override
  public void adjust(ClientImpact.Window window, boolean hasRefused) {
    if (clientMillisInWindow > 0) {
      double measured = window.latencyRatio - 1;
      double shared = ofSharing.factor() * sharedMillisInWindow / clientMillisInWindow;
      double due = ofWriteBacks.factor() * dueMillisInWindow / clientMillisInWindow;
      double deferred = ofWriteBacks.factor() * deferredMillisInWindow / clientMillisInWindow;
      double measuredOfDue = due > 0 ? measured * due / (shared + due) : 0;
      ofSharing.learn(shared, measured - measuredOfDue, window);
      ofWriteBacks.learn(due, measuredOfDue, window);
      // What is still to come is entered now, and again whenever its factor changes.
      ledger.enter(measured + (harmToCome() - harmToComeAtWindow) / clientMillisInWindow, window);
      partForSharing = shared > 0 ? shared / (shared + deferred) : partForSharing;
    }
    beginWindow();
  }

  /** A quiet node may run more moves, as long as they keep no more clients waiting. */
  private boolean hasRoomOn(NodeActivity node) {
    double clients = Math.max(node.clientsAtLastPoll, clientsInvolved / Math.max(1, nodesInvolved));
    return node.moves() == 0
        || node.clientsSharing() < MOST_FOR_ONE_NODE * movesOfADisk() * clients;
  }

  /** How many moves the mean disk may run, if their write-back does no harm. */
  private double movesOfADisk() {
    return ledger.aim() / ofSharing.factor();
  }

  /** How many clients the running moves keep waiting beyond the aim; negative if fewer. */
  private double overspending() {
    return ofSharing.factor() * clientsSharing - ledger.aim() * clientsInvolved;
  }

  private double harmToCome() {
    return ofWriteBacks.factor() * writeBacks.outstandingMillis();
  }

  private void beginWindow() {
    harmToComeAtWindow = harmToCome();
    sharedMillisInWindow = 0;
    deferredMillisInWindow = 0;
    dueMillisInWindow = 0;
    clientMillisInWindow = 0;
  }

  private void settle(long nowMillis) {
    long elapsed = Math.max(0, nowMillis - settledAtMillis);
    debtMillis = Math.max(0, debtMillis + overspending() * elapsed);
    sharedMillisInWindow += clientsSharing * elapsed;
    clientMillisInWindow += clientsInvolved * elapsed;
    settledAtMillis += elapsed;
  }
}
