package io.hdfsentropy.reads;

import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.jspecify.annotations.Nullable;

/**
 * Computes Hadoop's network distances without the strings that Hadoop builds and splits for each.
 * The time saved makes up for the cost of steering.
 */
final class Distances {
  static final int UNKNOWN = -1;

  private static final int SAME_RACK = 2;
  private static final int SIBLING_RACKS = 4;

  private Distances() {}

  /** The distance from a reader on a DataNode; {@link #UNKNOWN} if the racks are no siblings. */
  static int inTree(@Nullable Node reader, Node replica) {
    Node readerRack = reader == null ? null : reader.getParent();
    Node replicaRack = replica.getParent();
    if (readerRack == null || replicaRack == null) {
      return UNKNOWN;
    }
    if (readerRack == replicaRack) {
      return replica.equals(reader) ? 0 : SAME_RACK;
    }
    return readerRack.getParent() != null && readerRack.getParent() == replicaRack.getParent()
        ? SIBLING_RACKS
        : UNKNOWN;
  }

  /** The distance from any other reader; {@link #UNKNOWN} unless on two top-level racks. */
  static int byLocation(@Nullable Node reader, Node replica) {
    if (reader == null
        || !isTopLevel(reader.getNetworkLocation())
        || !isTopLevel(replica.getNetworkLocation())) {
      return UNKNOWN;
    }
    return reader.getNetworkLocation().equals(replica.getNetworkLocation())
        ? UNKNOWN
        : SIBLING_RACKS;
  }

  private static boolean isTopLevel(@Nullable String location) {
    return location != null
        && location.length() > 1
        && location.lastIndexOf(NodeBase.PATH_SEPARATOR) == 0;
  }
}
