package io.hdfsentropy.core.model;

import static io.hdfsentropy.core.text.UserText.oneLine;

import com.google.common.base.Ascii;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashMap;
import java.util.Map;

/** For each node, the shortest name that tells it from the others. It is safe to show. */
public final class NodeNames {
  /** For each host name, the ports of the nodes that have it, and the addresses on each port. */
  private final Map<String, SetMultimap<Integer, String>> namesakes = new HashMap<>();

  /** A node may come once for each of its storage types. */
  public NodeNames(Iterable<ClusterNode> nodes) {
    nodes.forEach(node -> namesakesOf(node).put(node.port(), node.ipAddress()));
  }

  public String of(ClusterNode node) {
    String host = oneLine(node.host());
    SetMultimap<Integer, String> alike = namesakesOf(node);
    if (alike.size() <= 1) {
      return host;
    }
    // A node that is only planned has no port.
    String name = node.port() == 0 ? host : host + ":" + node.port();
    return alike.get(node.port()).size() == 1
        ? name
        : name + " (" + oneLine(node.ipAddress()) + ")";
  }

  private SetMultimap<Integer, String> namesakesOf(ClusterNode node) {
    return namesakes.computeIfAbsent(
        Ascii.toLowerCase(oneLine(node.host())), unused -> HashMultimap.create(1, 1));
  }
}
