package io.hdfsentropy.balancer.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Table;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.model.Replica;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** The bytes that each node gained or lost in an iteration, to compare with its later reports. */
public final class UsageChanges {
  private static final int SAMPLE_BLOCKS = 16;

  private final Table<String, String, Long> changes = HashBasedTable.create();

  private final List<Long> firstBlocks = new ArrayList<>();
  private final Multiset<String> blocksBySource = HashMultiset.create();
  private long movedBytes;
  private boolean hasKeptReplicas;

  public void add(Move move) {
    Replica replica = move.replica;
    movedBytes += replica.storedBytes();
    hasKeptReplicas |= replica.isKept();
    blocksBySource.add(replica.source());
    if (firstBlocks.size() < SAMPLE_BLOCKS) {
      firstBlocks.add(replica.groupId());
    }
    changes.row(replica.source()).merge(replica.storageType(), -replica.storedBytes(), Long::sum);
    changes.row(move.target).merge(replica.storageType(), replica.storedBytes(), Long::sum);
  }

  public boolean hasKeptReplicas() {
    return hasKeptReplicas;
  }

  public long movedBytes() {
    return movedBytes;
  }

  /** The blocks that moved first, whose old replicas have had longest to be deleted. */
  public List<Long> firstBlocks() {
    return firstBlocks;
  }

  NodeUsage applyTo(NodeUsage usage, String type) {
    return usage.withUsedBytes(Math.max(0, usage.usedBytes() + of(usage.id(), type)));
  }

  private long of(String node, String type) {
    Long change = changes.get(node, type);
    return change == null ? 0 : change;
  }

  /** Whether every node's report has caught up with its moves. */
  public boolean areReported(ClusterSnapshot before, ClusterSnapshot after) {
    long toleranceBytes = after.blockBytes / 2;
    // A drained node's last blocks may be too small to show in its bytes.
    return after.undrainedNodes().stream().allMatch(node -> hasDeletedItsBlocks(node, before))
        && reportedChanges(before, after).cellSet().stream()
            .allMatch(
                cell -> {
                  long expected =
                      requireNonNull(changes.get(cell.getRowKey(), cell.getColumnKey()));
                  return Long.signum(expected) * (expected - requireNonNull(cell.getValue()))
                      <= toleranceBytes;
                });
  }

  /**
   * The part of the moved bytes that the sources have given up. Clients' writes and deletions are
   * taken out, going by what the targets gained beyond their moves.
   */
  public double partFreed(ClusterSnapshot before, ClusterSnapshot after) {
    DoubleSummaryStatistics clientChange = new DoubleSummaryStatistics();
    DoubleSummaryStatistics sourceChange = new DoubleSummaryStatistics();
    double movedOut = 0;
    for (Table.Cell<String, String, Long> cell : reportedChanges(before, after).cellSet()) {
      double expected =
          (double) of(requireNonNull(cell.getRowKey()), requireNonNull(cell.getColumnKey()));
      double reported = (double) requireNonNull(cell.getValue());
      if (expected < 0) {
        sourceChange.accept(reported);
        movedOut -= expected;
      } else {
        clientChange.accept(reported - expected);
      }
    }
    // Targets that seem to have lost bytes may only be late in reporting, which proves nothing.
    return movedOut == 0
        ? 1
        : (sourceChange.getCount() * Math.max(0, clientChange.getAverage()) - sourceChange.getSum())
            / movedOut;
  }

  private boolean hasDeletedItsBlocks(DatanodeInfo node, ClusterSnapshot before) {
    int moved = blocksBySource.count(node.getDatanodeUuid());
    return moved == 0
        || node.getNumBlocks() <= before.node(node.getDatanodeUuid()).getNumBlocks() - moved;
  }

  /** Returns the change in each node's reported bytes, leaving out the nodes that have died. */
  private Table<String, String, Long> reportedChanges(
      ClusterSnapshot before, ClusterSnapshot after) {
    Table<String, String, Long> usedBefore = before.usedBytes();
    Table<String, String, Long> usedAfter = after.usedBytes();
    Table<String, String, Long> reported = HashBasedTable.create();
    for (Table.Cell<String, String, Long> cell : changes.cellSet()) {
      Long from = usedBefore.get(cell.getRowKey(), cell.getColumnKey());
      Long to = usedAfter.get(cell.getRowKey(), cell.getColumnKey());
      if (from != null && to != null) {
        reported.put(cell.getRowKey(), cell.getColumnKey(), to - from);
      }
    }
    return reported;
  }
}
