package io.hdfsentropy.balancer;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.jspecify.annotations.Nullable;

/** One pair of flags, of which the one lists the only nodes to use and the other those not to. */
final class NodeFilter implements Predicate<DatanodeInfo> {
  private final @Nullable HostList only;
  private final @Nullable HostList except;

  NodeFilter(@Nullable HostList only, @Nullable HostList except, String flagPair) {
    if (only != null && except != null) {
      throw new BadFlagException(flagPair + " cannot be given together");
    }
    this.only = only;
    this.except = except;
  }

  /** As with the stock balancer, an empty list of the only nodes stands for all. */
  @Override
  public boolean test(DatanodeInfo node) {
    return (only == null || only.isEmpty() || only.contains(node))
        && (except == null || !except.contains(node));
  }

  Optional<String> warningAbout(Collection<DatanodeInfo> liveNodes) {
    return Optional.ofNullable(only == null ? except : only)
        .flatMap(list -> list.warningAbout(liveNodes));
  }
}
