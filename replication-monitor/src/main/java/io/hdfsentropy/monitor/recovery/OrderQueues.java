package io.hdfsentropy.monitor.recovery;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyOrderBridge;

/** Counts, for one round, the orders that wait at each source and those planned for it. */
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

  /** A node fetches no order while its decodes take up the stream limit. */
  boolean hasRoom(DatanodeDescriptor source) {
    return orders.roomAt(source, hadoopHasWork)
        > planned.count(source) + copies.on(source).decoderStreams;
  }

  /** Whether a source without room was left so by its last heartbeat, not by newer orders. */
  boolean isLeftFull(DatanodeDescriptor source) {
    return !copies.hasNewOrders(source) && !usedInThisRound.contains(source);
  }

  void plan(DatanodeDescriptor source) {
    planned.add(source);
    usedInThisRound.add(source);
  }

  /** Must be called once the planned orders have been given or dropped. */
  void forgetPlans() {
    planned.clear();
  }
}
