package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.cluster.Monitor;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.settings.InvalidSettingException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.apache.hadoop.fs.StorageType;

/** One nameservice's request load at one moment, and what moving hot replicas would make of it. */
final class HeatPlan {
  /** The nodes of one storage type. */
  static final class Group {
    final StorageType type;

    /** A pass books its moves here. */
    final RequestLedger ledger;

    /** The nodes that have a replica worth moving, and somewhere to put it. */
    final Set<String> relievable = new HashSet<>();

    final long bytesToMove;
    final double highestRelativeLoadAfter;

    private Group(GroupPlan group, HotBlocks hot, ClusterSnapshot snapshot, BalanceJob job) {
      type = group.type();
      ledger = hot.ledger(group, snapshot, job);
      RequestLedger rehearsal = ledger.copy();
      bytesToMove =
          rehearsal.rehearse(
              (replica, target) -> {
                boolean isAllowed =
                    job.sources.test(snapshot.node(replica.node()))
                        && job.targets.test(snapshot.node(target))
                        && snapshot
                            .rules()
                            .allow(
                                hot.toReplica(replica, group.type(), snapshot),
                                snapshot.node(target));
                if (isAllowed) {
                  relievable.add(replica.node());
                }
                return isAllowed;
              });
      highestRelativeLoadAfter = rehearsal.highestRelativeLoad();
    }
  }

  final ClusterSnapshot snapshot;
  final HotBlocks hot;
  final ImmutableList<Group> groups;

  HeatPlan(Nameservice nameservice, ClusterSnapshot snapshot, BalanceJob job) throws IOException {
    HotBlocks hot = hotBlocksOf(nameservice, job);
    this.snapshot = snapshot;
    this.hot = hot;
    this.groups =
        snapshot.plans().stream()
            .map(group -> new Group(group, hot, snapshot, job))
            .collect(toImmutableList());
  }

  long bytesToMove() {
    return groups.stream().mapToLong(group -> group.bytesToMove).sum();
  }

  private static HotBlocks hotBlocksOf(Nameservice nameservice, BalanceJob job) throws IOException {
    try {
      return HotBlocks.of(nameservice, job.conf);
    } catch (Monitor.AbsentException e) {
      throw new InvalidSettingException(
          "-objective heat gets its heat from the NameNode, but " + e.getMessage());
    }
  }
}
