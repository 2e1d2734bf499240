package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.monitor.lock.NamesystemLock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyOrderBridge;
import org.apache.hadoop.util.Time;

/** Takes blocks away from sources that do not send them, so that other holders can. */
final class StalledCopies {
  /** Rounds that are further apart show that the NameNode itself has stood still. */
  private static final long MAX_GAP_MILLIS = 5_000;

  private final EntropyOrderBridge orders;
  private final NamesystemLock lock;
  private final CopiesInFlight copies;
  private final Predicate<DatanodeDescriptor> isResponsive;
  private long checkedAtMillis = Time.monotonicNow();
  private long blamelessUntilMillis = checkedAtMillis;

  StalledCopies(
      EntropyOrderBridge orders,
      NamesystemLock lock,
      CopiesInFlight copies,
      Predicate<DatanodeDescriptor> isResponsive) {
    this.orders = orders;
    this.lock = lock;
    this.copies = copies;
    this.isResponsive = isResponsive;
  }

  void release() throws InterruptedException {
    long now = Time.monotonicNow();
    // In safe mode, and while the NameNode stands still, no source can fetch an order.
    if (!lock.mayRecover() || now - checkedAtMillis > MAX_GAP_MILLIS) {
      blamelessUntilMillis = now;
    }
    checkedAtMillis = now;
    for (DatanodeDescriptor source :
        copies.findStalledSources(orders::waitingAt, blamelessUntilMillis)) {
      List<BlockInfo> withdrawn = new ArrayList<>();
      lock.recover(() -> withdrawn.addAll(orders.withdraw(source, isResponsive)));
      if (!withdrawn.isEmpty()) {
        copies.forgetWithdrawn(source, withdrawn);
      }
    }
    lock.recoverEach(
        copies.findOverdue(blamelessUntilMillis),
        copy -> {
          if (orders.giveUp(copy.block, copy.route.sender(), copy.route.targets(), isResponsive)) {
            copy.giveUp();
          }
        });
  }
}
