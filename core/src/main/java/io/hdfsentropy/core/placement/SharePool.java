package io.hdfsentropy.core.placement;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The shares that had room when the pool was made, from which samples are drawn by weight. */
final class SharePool<N> {
  private static final int SAMPLE_SIZE = 4;

  /** After this many draws that hit only excluded nodes, looking at every node is faster. */
  private static final int MAX_DRAWS = 16;

  private final ImmutableList<NodeShare<N>> shares;
  private final RackSampler sampler;
  private final AtomicInteger filledShares = new AtomicInteger();

  /** The shares of each rack must be next to each other. */
  SharePool(List<NodeShare<N>> allShares) {
    shares = allShares.stream().filter(NodeShare::hasRoom).collect(toImmutableList());
    sampler =
        new RackSampler(
            Lists.transform(shares, share -> share.candidate.rack()),
            shares.stream().mapToDouble(share -> share.blocksPerTurn).toArray());
  }

  /**
   * Counts a share that has filled up, and returns the pool to use from now on. Among mostly full
   * nodes the draws would miss, and every choice would look at every node.
   */
  SharePool<N> afterShareFilled() {
    return 2 * filledShares.incrementAndGet() >= shares.size() ? new SharePool<>(shares) : this;
  }

  /** Draws a few shares and returns the one furthest behind; null if no draw hit an open one. */
  @Nullable NodeShare<N> furthestBehind(
      RackScope scope, Predicate<? super N> excluded, Random random) {
    return furthestBehind(SAMPLE_SIZE, scope, excluded, random);
  }

  /** Draws one share, whether it is ahead or behind; null if no draw hit an open one. */
  @Nullable NodeShare<N> draw(RackScope scope, Predicate<? super N> excluded, Random random) {
    return furthestBehind(1, scope, excluded, random);
  }

  private @Nullable NodeShare<N> furthestBehind(
      int size, RackScope scope, Predicate<? super N> excluded, Random random) {
    NodeShare<N> chosen = null;
    for (int draws = 0, sampled = 0; draws < MAX_DRAWS && sampled < size; draws++) {
      int position = sampler.draw(scope, random);
      if (position != RackSampler.NONE && isOpen(shares.get(position), excluded)) {
        NodeShare<N> share = shares.get(position);
        sampled++;
        chosen = chosen == null || share.nextTurn() < chosen.nextTurn() ? share : chosen;
      }
    }
    return chosen;
  }

  Set<String> racks() {
    return sampler.racks();
  }

  boolean hasOpenShare(RackScope scope, Predicate<? super N> excluded) {
    return openShares(scope, excluded).findAny().isPresent();
  }

  Stream<NodeShare<N>> openShares(RackScope scope, Predicate<? super N> excluded) {
    return sampler.positions(scope).mapToObj(shares::get).filter(share -> isOpen(share, excluded));
  }

  private boolean isOpen(NodeShare<N> share, Predicate<? super N> excluded) {
    return share.hasRoom() && !excluded.test(share.candidate.node());
  }
}
