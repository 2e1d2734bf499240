package io.hdfsentropy.core.recovery;

/** How busy one node is with clients and with copies. */
public final class Workload {
  private final TaskLimits limits;
  private final int clientTasks;
  private int copies;
  private int orders;
  private long bytesLeft;
  private boolean hasReservation;

  /**
   * Describes a node at one moment.
   *
   * @param clientTasks the clients' transfers that are at work
   * @param orders those of the copies that no heartbeat has started yet
   * @param bytesLeft what is left of the node's {@link CopyAllowance}
   */
  public Workload(TaskLimits limits, int clientTasks, int copies, int orders, long bytesLeft) {
    this.limits = limits;
    this.clientTasks = clientTasks;
    this.copies = copies;
    this.orders = orders;
    this.bytesLeft = bytesLeft;
  }

  /** The node's running tasks over the most that it can run (CAR). */
  public double concurrentAccessRate() {
    return (double) (clientTasks + copies) / limits.maxTasks();
  }

  /** Counts a copy that the node has been told to send or to receive. */
  public void addCopy(long bytes) {
    copies++;
    orders++;
    bytesLeft -= bytes;
  }

  /** Keeps a place for a block that awaits its target, or colder blocks would keep taking it. */
  public void reserve() {
    if (!hasReservation) {
      hasReservation = true;
      addCopy(0);
    }
  }

  /** A block on its last replica does not yield to clients. */
  public boolean hasSpareCapacity(boolean lastReplica) {
    return bytesLeft > 0
        && copies < limits.maxCopies()
        && orders < limits.maxOrders()
        && (lastReplica || copies < limits.guaranteedCopies() || concurrentAccessRate() < 1);
  }
}
