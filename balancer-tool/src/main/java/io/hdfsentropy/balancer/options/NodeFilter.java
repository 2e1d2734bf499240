package io.hdfsentropy.balancer.options;

import java.util.Collection;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.jspecify.annotations.Nullable;

/** Filters nodes by a pair of flags, such as -include and -exclude, of which one may be given. */
public final class NodeFilter implements Predicate<DatanodeInfo> {
  private final @Nullable HostList only;
  private final @Nullable HostList except;

  NodeFilter(@Nullable HostList only, @Nullable HostList except, String flagPair) {
    if (only != null && except != null) {
      throw new BadFlagException(flagPair + " cannot be given together");
    }
    this.only = only;
    this.except = except;
  }

  /** As with the stock balancer, an empty list of nodes to include stands for all nodes. */
  @Override
  public boolean test(DatanodeInfo node) {
    return (only == null || only.isEmpty() || only.contains(node))
        && (except == null || !except.contains(node));
  }

  public Optional<String> warningAbout(Collection<DatanodeInfo> liveNodes) {
    return Optional.ofNullable(only == null ? except : only)
        .flatMap(list -> list.warningAbout(liveNodes));
  }
}
