package io.hdfsentropy.core.moves;

import static java.util.Comparator.comparing;

import com.google.common.collect.EvictingQueue;
import com.google.common.math.Quantiles;
import io.hdfsentropy.core.model.Replica;
import java.util.Collection;
import java.util.Comparator;
import java.util.function.Predicate;

/**
 * Tells one node's cold replicas from the rest. Clients mostly read what is new, and generation
 * stamps rise with time. A listing is a short run of neighbours, so a replica is compared with
 * those of earlier listings too.
 */
final class ReplicaAges {
  private static final int STAMPS_REMEMBERED = 1_024;

  private final Predicate<Replica> isHot;
  private final Collection<Long> stamps = EvictingQueue.create(STAMPS_REMEMBERED);
  private double medianStamp;

  /** Heat names the old replicas that are still read. */
  ReplicaAges(Predicate<Replica> isHot) {
    this.isHot = isHot;
  }

  /** The listing must not be empty. */
  void learnFrom(Collection<Replica> listing) {
    listing.forEach(replica -> stamps.add(replica.generationStamp()));
    medianStamp = Quantiles.median().compute(stamps);
  }

  /** Whether the replica is in the node's older half, and neither hot nor kept. */
  boolean isCold(Replica replica) {
    return replica.generationStamp() <= medianStamp && !isHot.test(replica) && !replica.isKept();
  }

  Comparator<Replica> coldestFirst() {
    return comparing(Replica::isKept)
        .thenComparing(isHot::test)
        .thenComparingLong(Replica::generationStamp);
  }
}
