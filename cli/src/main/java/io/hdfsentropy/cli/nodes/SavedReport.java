package io.hdfsentropy.cli.nodes;

import com.google.common.base.CharMatcher;
import com.google.common.net.HostAndPort;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads what a NameNode said of its DataNodes, as dfsadmin's text or as JMX's JSON. */
public final class SavedReport {
  public static final int MAX_BYTES = 128 << 20;
  static final int MAX_NODES = 100_000;

  /** Even a petabyte node is far below this. The sum over all nodes has its own check. */
  private static final long MAX_NODE_BYTES = 1L << 56;

  private SavedReport() {}

  /** Parses a report's content; the file name is for messages only. */
  public static NodeListing parse(String fileName, byte[] content) throws InputException {
    String text = UserText.decodeSession(content);
    if (CharMatcher.whitespace().matchesAllOf(text)) {
      throw new InputException(fileName, "is empty");
    }
    NodeListing listing =
        JmxReport.recognises(text)
            ? JmxReport.read(fileName, text)
            : new DfsadminReport(fileName).read(text);
    List<ClusterNode> nodes = listing.nodes();
    if (nodes.isEmpty()) {
      throw new InputException(fileName, "lists no DataNode that is live and in service");
    }
    if (nodes.stream()
            .flatMap(node -> node.disks().stream())
            .mapToDouble(
                disk -> (double) disk.capacityBytes() + disk.usedBytes() + disk.remainingBytes())
            .sum()
        > Long.MAX_VALUE) {
      throw new InputException(fileName, "the nodes' sizes add up to more than 8 EiB");
    }
    return listing;
  }

  static OptionalLong bytes(String digits) {
    Long bytes = Longs.tryParse(digits);
    return bytes == null || bytes < 0 || bytes > MAX_NODE_BYTES
        ? OptionalLong.empty()
        : OptionalLong.of(bytes);
  }

  /** Hadoop writes an IPv6 address without brackets, so the port follows the last colon. */
  static Optional<HostAndPort> address(String text) {
    int colon = text.lastIndexOf(':');
    Integer port = Ints.tryParse(text.substring(colon + 1));
    try {
      return colon <= 0 || port == null
          ? Optional.empty()
          : Optional.of(HostAndPort.fromParts(text.substring(0, colon), port));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
