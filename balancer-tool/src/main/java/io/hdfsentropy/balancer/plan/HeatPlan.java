package io.hdfsentropy.balancer.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.balancer.namenode.KeptBlocks;
import io.hdfsentropy.balancer.namenode.Nameservice;
import io.hdfsentropy.core.heat.HotBlocks;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.support.admin.MonitorClient;
import io.hdfsentropy.support.settings.InvalidSettingException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** One nameservice's request load at one moment, and what moving hot replicas would make of it. */
public final class HeatPlan {
  /** The nodes of one storage type. */
  public static final class Group {
    public final String type;

    /** An iteration books its moves here. */
    public final RequestLedger ledger;

    /** The nodes that have a replica worth moving, and somewhere to put it. */
    public final Set<String> relievable = new HashSet<>();

    public final long bytesToMove;
    public final double highestRelativeLoadAfter;

    private Group(GroupPlan group, HotBlocks hot, ClusterSnapshot snapshot) {
      type = group.type;
      ledger = snapshot.requestsOf(group, hot);
      RequestLedger rehearsal = ledger.copy();
      bytesToMove =
          rehearsal.rehearse(
              (replica, target) -> {
                boolean isAllowed =
                    snapshot.mayGive(replica.node())
                        && snapshot.mayTake(target)
                        && !hot.toReplica(replica).isKept()
                        && snapshot.allows(hot.toReplica(replica), target);
                if (isAllowed) {
                  relievable.add(replica.node());
                }
                return isAllowed;
              });
      highestRelativeLoadAfter = rehearsal.highestRelativeLoad();
    }
  }

  public final ClusterSnapshot snapshot;
  public final HotBlocks hot;
  public final ImmutableList<Group> groups;

  public HeatPlan(Nameservice nameservice, ClusterSnapshot snapshot, KeptBlocks keptBlocks)
      throws IOException {
    HotBlocks hot = hotBlocksOf(nameservice, snapshot);
    hot.keep(keptBlocks.among(hot.ids()));
    this.snapshot = snapshot;
    this.hot = hot;
    this.groups =
        snapshot.plans().stream()
            .map(group -> new Group(group, hot, snapshot))
            .collect(toImmutableList());
  }

  public long bytesToMove() {
    return groups.stream().mapToLong(group -> group.bytesToMove).sum();
  }

  private static HotBlocks hotBlocksOf(Nameservice nameservice, ClusterSnapshot snapshot)
      throws IOException {
    try {
      return nameservice.hotBlocks(snapshot.nodes().keySet());
    } catch (MonitorClient.AbsentException e) {
      throw new InvalidSettingException(
          "-objective heat gets its heat from the NameNode, but " + e.getMessage());
    }
  }
}
