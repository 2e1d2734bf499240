package io.hdfsentropy.core.recovery;

/** How busy one node is with clients and with copies. */
public final class Workload {
  private final TaskLimits limits;
  private final int clientTasks;
  private double copies;
  private double orders;
  private long bytesLeft;
  private boolean hasReservation;
  private double decodes;
  private double longReads;
  private boolean servesClients;

  /**
   * Describes a node at one moment.
   *
   * @param clientTasks the clients' transfers that are at work
   * @param copies the copies and the parts in decodes, of which a small read is less than one
   * @param orders those of the copies that no heartbeat has started yet
   * @param bytesLeft what is left of the node's {@link CopyAllowance}
   */
  public Workload(
      TaskLimits limits, int clientTasks, double copies, double orders, long bytesLeft) {
    this.limits = limits;
    this.clientTasks = clientTasks;
    this.copies = copies;
    this.orders = orders;
    this.bytesLeft = bytesLeft;
  }

  /**
   * Adds what matters to decodes, and returns this workload.
   *
   * @param decodes those of the copies that are parts in decodes
   * @param longReads those of these that are reads for a decode that has run for a while
   * @param servesClients whether clients have been at work on the node lately
   */
  public Workload withDecodes(double decodes, double longReads, boolean servesClients) {
    this.decodes = decodes;
    this.longReads = longReads;
    this.servesClients = servesClients;
    return this;
  }

  /** The node's running tasks over the most that it can run (CAR). */
  public double concurrentAccessRate() {
    return (clientTasks + copiesAtWork()) / limits.maxTasks();
  }

  /**
   * Unlike the CAR itself, this tells a fast idle node from a slow one. Long reads count fully, as
   * this node may be what holds them up.
   */
  double accessRateWithOneMore() {
    return (clientTasks + copies + 1) / limits.maxTasks();
  }

  int maxCopies() {
    return limits.maxCopies();
  }

  /** Counts a copy that the node has been told to send or to receive. */
  public void addCopy(long bytes) {
    copies++;
    orders++;
    bytesLeft -= bytes;
  }

  void addPartInDecode(double weight, long bytes) {
    copies += weight;
    orders += weight;
    decodes += weight;
    bytesLeft -= bytes;
  }

  /** Keeps a place for a block that awaits other nodes, or colder blocks would keep taking it. */
  public void reserve(long bytes) {
    if (!hasReservation) {
      hasReservation = true;
      // It counts as a decode too, or a decode beside clients could take the place.
      addPartInDecode(1, bytes);
    }
  }

  public boolean hasReservation() {
    return hasReservation;
  }

  /** A block on its last replica does not yield to clients. */
  public boolean hasSpareCapacity(boolean atRisk) {
    return bytesLeft > 0
        && copiesAtWork() < limits.maxCopies()
        && orders < limits.maxOrders()
        && (atRisk || copiesAtWork() < limits.guaranteedCopies() || concurrentAccessRate() < 1);
  }

  /** A striped read cannot avoid a busy node and waits for its slowest, so queues stay shorter. */
  public boolean hasSpareCapacityForADecode(boolean atRisk) {
    return hasSpareCapacity(atRisk)
        && (atRisk || !servesClients || decodes < limits.maxDecodesBesideClients());
  }

  /** A decode's sources wait for the slowest of its nodes, so a long read counts half. */
  private double copiesAtWork() {
    return copies - longReads / 2;
  }
}
