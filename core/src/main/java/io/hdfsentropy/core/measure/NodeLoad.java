package io.hdfsentropy.core.measure;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What a DataNode's disks and link are doing at one moment. */
public final class NodeLoad {
  /** A link carries little more than this part of its speed, once headers and bursts count. */
  private static final double SATURATED_LINK = 0.8;

  public final MeasuredNode node;

  /** The part of the link's speed that is being sent; 0 if that is unknown. */
  public final double linkBusy;

  private final ImmutableList<Optional<DiskLoad>> loads;
  private final OptionalInt streams;

  /** There is a load for each of the node's disks, in their order; empty where it is unknown. */
  public NodeLoad(MeasuredNode node, List<Optional<DiskLoad>> loads, double linkBusy) {
    checkArgument(loads.size() == node.disks.size(), "not one load for each disk");
    this.node = node;
    this.loads = ImmutableList.copyOf(loads);
    this.linkBusy = linkBusy;
    this.streams = sumOfStreams(node, loads);
  }

  /** Stands for a node whose load is not known. */
  public static NodeLoad unknown(MeasuredNode node) {
    return new NodeLoad(node, Collections.nCopies(node.disks.size(), Optional.empty()), 0);
  }

  /** The same load, with a newer description of the same disks. */
  public NodeLoad with(MeasuredNode newNode) {
    return new NodeLoad(newNode, loads, linkBusy);
  }

  /** The index is a position among the node's disks, or -1 for a disk that it does not know. */
  public Optional<DiskLoad> ofDisk(int index) {
    return index < 0 ? Optional.empty() : loads.get(index);
  }

  public boolean isLinkSaturated() {
    return linkBusy >= SATURATED_LINK;
  }

  /** The streams that wait for any of the disks; empty unless the load of each is known. */
  public OptionalInt streams() {
    return streams;
  }

  /**
   * The streams, unless the link is full: the disks then idle, and say too little of the clients.
   */
  public OptionalInt streamsOfClients() {
    return isLinkSaturated() ? OptionalInt.empty() : streams;
  }

  /** Whether this tells something that should not wait for the next routine report. */
  public boolean isNewsSince(NodeLoad earlier) {
    return node != earlier.node
        || IntStream.range(0, loads.size()).anyMatch(i -> isSlow(i) != earlier.isSlow(i));
  }

  private boolean isSlow(int index) {
    return ofDisk(index).filter(DiskLoad::isSlow).isPresent();
  }

  /** The tasks at work. Behind a full link the disks idle, yet the node can take no more. */
  public OptionalInt tasks(int maxTasks) {
    return streams.isPresent() && isLinkSaturated()
        ? OptionalInt.of(Math.max(streams.getAsInt(), maxTasks))
        : streams;
  }

  private static OptionalInt sumOfStreams(MeasuredNode node, List<Optional<DiskLoad>> loads) {
    double streams = 0;
    for (int i = 0; i < loads.size(); i++) {
      if (!loads.get(i).isPresent()) {
        return OptionalInt.empty();
      }
      // Directories that share hardware each report all of its streams.
      streams += node.groupOf(i) == i ? loads.get(i).get().streams() : 0;
    }
    return loads.isEmpty() ? OptionalInt.empty() : OptionalInt.of((int) Math.round(streams));
  }
}
