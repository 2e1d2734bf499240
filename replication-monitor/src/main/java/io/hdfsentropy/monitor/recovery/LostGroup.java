package io.hdfsentropy.monitor.recovery;

import io.hdfsentropy.core.recovery.DamagedGroup;
import java.util.List;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyGroupRepair;

/** A striped group whose lost or leaving internal blocks are to be decoded. */
final class LostGroup implements DamagedGroup<DatanodeDescriptor> {
  private final RepairAttempt attempt;
  private final EntropyGroupRepair repair;
  private final CopiesInFlight copies;
  private final OrderQueues queues;

  LostGroup(
      RepairAttempt attempt, EntropyGroupRepair repair, CopiesInFlight copies, OrderQueues queues) {
    this.attempt = attempt;
    this.repair = repair;
    this.copies = copies;
    this.queues = queues;
  }

  @Override
  public int sourcesNeeded() {
    return repair.sourcesNeeded();
  }

  @Override
  public List<List<DatanodeDescriptor>> sources() {
    return repair.sourcesOfADecode();
  }

  @Override
  public boolean isAtRisk() {
    return repair.isAtRisk();
  }

  @Override
  public boolean isLastResort(DatanodeDescriptor node) {
    return copies.isSuspect(node)
        || attempt.hasFailedAsSource(node)
        || attempt.isOnAvoidedDisk(node);
  }

  @Override
  public boolean canDecode(DatanodeDescriptor node) {
    return queues.hasRoom(node);
  }

  @Override
  public boolean lacksTarget() {
    return repair.lacksTarget();
  }

  @Override
  public boolean accepts(DatanodeDescriptor target) {
    return attempt.accepts(target);
  }

  @Override
  public boolean addTarget(DatanodeDescriptor target) {
    return attempt.addTarget(target);
  }
}
