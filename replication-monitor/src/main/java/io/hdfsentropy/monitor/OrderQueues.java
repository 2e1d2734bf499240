package io.hdfsentropy.monitor;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyOrderBridge;

/** For one round, the orders that wait at each source, with those that are about to. */
final class OrderQueues {
  private final EntropyOrderBridge orders;
  private final CopiesInFlight copies;
  private final boolean hadoopHasWork;
  private final Multiset<DatanodeDescriptor> planned = HashMultiset.create();
  private final Set<DatanodeDescriptor> usedInThisRound = new HashSet<>();

  OrderQueues(EntropyOrderBridge orders, CopiesInFlight copies, boolean hadoopHasWork) {
    this.hadoopHasWork = hadoopHasWork;
    this.orders = orders;
    this.copies = copies;
  }

  boolean hasRoom(DatanodeDescriptor source, boolean lastReplica) {
    return orders.roomAt(source, lastReplica, hadoopHasWork) > planned.count(source);
  }

  /** For a source without room: whether its last heartbeat has left its queue that full. */
  boolean isLeftFull(DatanodeDescriptor source) {
    return !copies.hasNewOrders(source) && !usedInThisRound.contains(source);
  }

  void plan(DatanodeDescriptor source) {
    planned.add(source);
    usedInThisRound.add(source);
  }

  /** For when the planned orders have been given, or given up. */
  void forgetPlans() {
    planned.clear();
  }
}
