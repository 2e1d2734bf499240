package io.hdfsentropy.balancer;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;

/** What has moved and what has not. */
final class Tally {
  final Multiset<Skip> skips = EnumMultiset.create(Skip.class);
  long blocks;
  long bytes;
}
