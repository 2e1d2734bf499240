package io.hdfsentropy.core.buckets;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives each name an owner, in proportion to the owners' weights. A name hashes to a bucket, and a
 * bucket goes to an owner by weighted rendezvous hashing, so the table follows from the weights
 * alone, and a change of one weight moves buckets only to or from that owner. Thread-safe.
 *
 * <p>Where files lie depends on the hash functions and the number of buckets, so those must not
 * change.
 */
public final class BucketTable {
  /** This many buckets keep a share within about 0.1 percentage points of its weight. */
  private static final int BUCKETS = 1 << 18;

  private static final HashFunction HASH = Hashing.murmur3_128();
  private static final int MANTISSA_BITS = 52;

  private final ImmutableList<String> owners;
  private final double[] weights;
  private final long[] seeds;

  /** Each bucket's owner index plus one, or 0 until needed. Racing threads write the same. */
  private final char[] buckets = new char[BUCKETS];

  /** If every weight is 0, all count alike: a name has to go somewhere. */
  public BucketTable(Map<String, Double> weightsByOwner) {
    checkArgument(
        !weightsByOwner.isEmpty() && weightsByOwner.size() < Character.MAX_VALUE,
        "too few or too many owners");
    checkArgument(
        weightsByOwner.values().stream().allMatch(weight -> weight >= 0 && Double.isFinite(weight)),
        "invalid weight");
    ImmutableSortedMap<String, Double> sorted = ImmutableSortedMap.copyOf(weightsByOwner);
    boolean anyTakesNames = sorted.values().stream().anyMatch(weight -> weight > 0);
    owners = sorted.keySet().asList();
    weights = sorted.values().stream().mapToDouble(weight -> anyTakesNames ? weight : 1).toArray();
    seeds = owners.stream().mapToLong(owner -> HASH.hashUnencodedChars(owner).asLong()).toArray();
  }

  public String ownerOf(String name) {
    return ownerOfBucket(HASH.hashUnencodedChars(name).asInt() & (BUCKETS - 1));
  }

  /** Each owner's part of the buckets. */
  public ImmutableMap<String, Double> shares() {
    Multiset<String> owned =
        IntStream.range(0, BUCKETS)
            .mapToObj(this::ownerOfBucket)
            .collect(ImmutableMultiset.toImmutableMultiset());
    return Maps.toMap(owners, owner -> (double) owned.count(owner) / BUCKETS);
  }

  /** The part of the buckets that passes from each old owner (row) to each new one (column). */
  public ImmutableTable<String, String, Double> movesTo(BucketTable next) {
    Table<String, String, Double> moves = TreeBasedTable.create();
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      if (!ownerOfBucket(bucket).equals(next.ownerOfBucket(bucket))) {
        moves
            .row(ownerOfBucket(bucket))
            .merge(next.ownerOfBucket(bucket), 1.0 / BUCKETS, Double::sum);
      }
    }
    return ImmutableTable.copyOf(moves);
  }

  private String ownerOfBucket(int bucket) {
    int owner = buckets[bucket] - 1;
    if (owner < 0) {
      owner = winnerOf(bucket);
      buckets[bucket] = (char) (owner + 1);
    }
    return owners.get(owner);
  }

  /** Each owner draws an exponential time with its weight as the rate, and the earliest wins. */
  private int winnerOf(int bucket) {
    int winner = 0;
    double earliest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < seeds.length; i++) {
      long bits = HASH.hashLong(seeds[i] + bucket).asLong() >>> (Long.SIZE - MANTISSA_BITS);
      // StrictMath gives the same result in every Router's JVM.
      double time = -StrictMath.log((bits + 0.5) / (1L << MANTISSA_BITS)) / Math.abs(weights[i]);
      if (time < earliest) {
        earliest = time;
        winner = i;
      }
    }
    return winner;
  }
}
