package io.hdfsentropy.core.plan;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.Map;
import java.util.Optional;

/** All that a NameNode, or a saved report, says of the DataNodes. */
@AutoValue
public abstract class NodeListing {
  /** Those that are live and in service, once for each storage type that they have. */
  public abstract ImmutableList<NodeSpace> nodes();

  public abstract ImmutableList<LeftOutNode> leftOut();

  /** What the addresses resolve to, where the report says. No row is matched by these. */
  public abstract ImmutableMap<String, String> dnsNames();

  /** When a saved report was made, in its own time zone, if it says. */
  public abstract Optional<String> asOf();

  /** What else is missing from the listing, in a sentence each. */
  public abstract ImmutableList<String> gaps();

  public static Builder builder() {
    return new AutoValue_NodeListing.Builder().dnsNames(ImmutableMap.of());
  }

  public final NodeNames names() {
    return new NodeNames(Iterables.concat(nodes(), Lists.transform(leftOut(), LeftOutNode::space)));
  }

  /** Builds a {@link NodeListing}. */
  @AutoValue.Builder
  public abstract static class Builder {
    abstract ImmutableList.Builder<NodeSpace> nodesBuilder();

    abstract ImmutableList.Builder<LeftOutNode> leftOutBuilder();

    public abstract ImmutableList.Builder<String> gapsBuilder();

    public abstract Builder dnsNames(Map<String, String> value);

    public abstract Builder asOf(Optional<String> value);

    /** A node in service, which is left out all the same if it can store nothing. */
    public final void add(NodeSpace node) {
      if (node.capacityBytes() > 0) {
        nodesBuilder().add(node);
      } else {
        leaveOut(
            LeftOutNode.of(
                node.host(),
                node.ipAddress(),
                node.port(),
                node.usedBytes(),
                LeftOutNode.Reason.NO_STORAGE));
      }
    }

    public final void leaveOut(LeftOutNode node) {
      leftOutBuilder().add(node);
    }

    public abstract NodeListing build();
  }
}
