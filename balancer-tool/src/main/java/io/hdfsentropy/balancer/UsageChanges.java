package io.hdfsentropy.balancer;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import org.apache.hadoop.fs.StorageType;

/** The bytes that each node gained or lost in a pass, to compare with what it reports later. */
final class UsageChanges {
  private final Table<String, StorageType, Long> changes = HashBasedTable.create();

  void add(Move move) {
    Replica replica = move.replica();
    changes
        .row(replica.source().getDatanodeUuid())
        .merge(replica.storageType(), -replica.bytes(), Long::sum);
    changes
        .row(move.target().getDatanodeUuid())
        .merge(replica.storageType(), replica.bytes(), Long::sum);
  }

  boolean isEmpty() {
    return changes.isEmpty();
  }

  /** Whether every node's report has caught up with its moves. */
  boolean areReported(ClusterSnapshot before, ClusterSnapshot after) {
    Table<String, StorageType, Long> reported = reportedChanges(before, after);
    return reported.cellSet().stream()
        .allMatch(
            cell -> {
              long expected = requireNonNull(changes.get(cell.getRowKey(), cell.getColumnKey()));
              return Long.signum(expected) * (expected - requireNonNull(cell.getValue()))
                  <= after.blockBytes() / 2;
            });
  }

  /** Whether any source has become smaller; none does while the NameNode postpones deletions. */
  boolean freedSpace(ClusterSnapshot before, ClusterSnapshot after) {
    return reportedChanges(before, after).values().stream().anyMatch(change -> change < 0);
  }

  /** Leaves out the nodes that have died. */
  private Table<String, StorageType, Long> reportedChanges(
      ClusterSnapshot before, ClusterSnapshot after) {
    Table<String, StorageType, Long> usedBefore = before.usedBytes();
    Table<String, StorageType, Long> usedAfter = after.usedBytes();
    Table<String, StorageType, Long> reported = HashBasedTable.create();
    for (Table.Cell<String, StorageType, Long> cell : changes.cellSet()) {
      Long from = usedBefore.get(cell.getRowKey(), cell.getColumnKey());
      Long to = usedAfter.get(cell.getRowKey(), cell.getColumnKey());
      if (from != null && to != null) {
        reported.put(cell.getRowKey(), cell.getColumnKey(), to - from);
      }
    }
    return reported;
  }
}
