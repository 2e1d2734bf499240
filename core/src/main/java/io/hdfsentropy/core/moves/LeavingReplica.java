package io.hdfsentropy.core.moves;

import static java.util.Comparator.comparingInt;

import com.google.auto.value.AutoValue;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.model.Move;
import io.hdfsentropy.core.model.Replica;
import java.util.Collection;
import java.util.Comparator;
import java.util.Set;

/** A replica on a disk that is being emptied. */
@AutoValue
public abstract class LeavingReplica {
  /** Sole replicas come first, since they alone are lost with the disk. */
  public static final Comparator<LeavingReplica> MOST_URGENT_FIRST =
      comparingInt(LeavingReplica::spareCopies);

  /**
   * This stands for the spare copies of a corrupt replica, which must not keep readable ones
   * waiting.
   */
  public static final int PROBABLY_LOST = Integer.MAX_VALUE;

  public abstract Replica replica();

  /**
   * How many more losses it would take to lose the block once this disk is gone. Sick disks do not
   * count.
   */
  public abstract int spareCopies();

  /** The nodes with a copy that is corrupt or about to be deleted. They would refuse another. */
  public abstract ImmutableSet<String> unusableHolders();

  public static LeavingReplica of(
      Replica replica, int spareCopies, Collection<String> unusableHolders) {
    return new AutoValue_LeavingReplica(replica, spareCopies, ImmutableSet.copyOf(unusableHolders));
  }

  /** A block can be read from so many holders: one, or a striped group's number of data blocks. */
  public static int spareCopiesOf(Replica replica, int holdersNeeded) {
    long sound =
        replica.holders().stream()
            .filter(node -> !node.equals(replica.source()) && !replica.poorSenders().contains(node))
            .count();
    return Math.max(0, (int) sound - holdersNeeded + 1);
  }

  /** Leaves out the holders that have died or joined since the cluster was observed. */
  public final LeavingReplica among(Set<String> nodes) {
    return of(
        replica().withHolders(Collections2.filter(replica().holders(), nodes::contains)),
        spareCopies(),
        unusableHolders());
  }

  /** The same replica, to be sent by another holder next time if there is one. */
  final LeavingReplica after(Move failed) {
    Set<String> poor = Sets.union(replica().poorSenders(), ImmutableSet.of(failed.proxy));
    // Once all other holders have failed, the source's own copy may be the only good one.
    if (poor.containsAll(replica().holders())) {
      poor = Sets.difference(poor, ImmutableSet.of(replica().source()));
    }
    return of(replica().withPoorSenders(poor), spareCopies(), unusableHolders());
  }
}
