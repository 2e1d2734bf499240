package io.hdfsentropy.core.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.text.ContentException;
import java.util.function.Predicate;

/** The names under which the disks file can refer to a DataNode. */
@AutoValue
public abstract class NodeAddress {
  abstract String hostName();

  abstract String ipAddress();

  abstract int port();

  public static NodeAddress of(String hostName, String ipAddress, int port) {
    return new AutoValue_NodeAddress(
        HostNames.canonical(hostName), HostNames.canonical(ipAddress), port);
  }

  /**
   * The nodes that a host cell of the disks file with this text would match, were it the only one.
   */
  public static Predicate<NodeAddress> matcher(String text) {
    try {
      HostPattern pattern = HostPattern.parse(text);
      return node ->
          pattern.globMatches(node)
              || (pattern.admitsPortOf(node)
                  && !pattern.isGlob()
                  && node.hostName().equals(HostNames.shortName(pattern.host())));
    } catch (ContentException e) {
      throw new IllegalArgumentException(quote(text) + " " + e.getMessage(), e);
    }
  }

  /** The node's names, the most telling first. */
  final ImmutableSet<String> names() {
    return ImmutableSet.of(hostName(), ipAddress(), HostNames.shortName(hostName()));
  }
}
