package io.hdfsentropy.core.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.disks.DiskRow;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.disks.NodeAddress;
import io.hdfsentropy.core.text.UserText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which rows of a disks file describe which nodes, and what looks like a mistake in that. */
public final class RowMatches {
  private final DiskTable table;
  private final NodeListing listing;
  private final NodeNames names;
  private final ListMultimap<DiskRow, NodeSpace> nodesByRow =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();
  private final List<NodeSpace> withoutRow = new ArrayList<>();
  private final Set<String> describedTypes = new HashSet<>();

  /** Those of nodes that are left out or only planned, which are no mistakes. */
  private final Set<DiskRow> rowsOfOthers = new HashSet<>();

  public RowMatches(DiskTable table, NodeListing listing, List<NodeSpace> planned) {
    this.table = table;
    this.listing = listing;
    this.names = listing.names();
    for (NodeSpace node : listing.nodes()) {
      Optional<DiskRow> row = rowOf(node);
      if (row.isPresent()) {
        nodesByRow.put(row.get(), node);
        describedTypes.add(node.storageType());
      } else {
        withoutRow.add(node);
      }
    }
    Iterables.concat(planned, Lists.transform(listing.leftOut(), LeftOutNode::space))
        .forEach(node -> rowOf(node).ifPresent(rowsOfOthers::add));
  }

  public int nodeCount(DiskRow row) {
    return nodesByRow.get(row).size();
  }

  /** A row for all other nodes is not among them: it is a precaution. */
  public ImmutableList<DiskRow> unmatchedRows() {
    return table.rows().stream().filter(this::isUnmatched).collect(toImmutableList());
  }

  /** The nodes without a row that get the median disks. */
  public ImmutableList<NodeSpace> assumed() {
    return withoutRow.stream()
        .filter(node -> describedTypes.contains(node.storageType()))
        .collect(toImmutableList());
  }

  /** The nodes of the storage types for which the file counts as absent. */
  public ImmutableList<NodeSpace> undescribed() {
    return withoutRow.stream()
        .filter(node -> !describedTypes.contains(node.storageType()))
        .collect(toImmutableList());
  }

  public ImmutableList<String> notes() {
    ImmutableList.Builder<String> notes = ImmutableList.builder();
    Multimaps.asMap(Multimaps.index(undescribed(), NodeSpace::storageType))
        .forEach(
            (type, nodes) ->
                notes.add(
                    "No row of the disks file matches any node with "
                        + type
                        + " storage, so for these the file counts as absent: "
                        + named(nodes)
                        + "."));
    List<DiskRow> unmatched = unmatchedRows();
    if (!unmatched.isEmpty()) {
      notes.add(
          "Rows that describe no node: "
              + UserText.some(Lists.transform(unmatched, DiskRow::label))
              + ".");
    }
    List<NodeSpace> caught =
        nodesByRow.entries().stream()
            .filter(entry -> entry.getKey().isCatchAll())
            .map(Map.Entry::getValue)
            .collect(toImmutableList());
    if (!caught.isEmpty() && caught.size() == nodesByRow.size()) {
      notes.add(
          "Only the * row matched, so all nodes count as alike and every time rests on that row's"
              + " rate. The nodes are "
              + named(caught)
              + ".");
    } else if (!caught.isEmpty() && !unmatched.isEmpty()) {
      notes.add("Nodes that have only the * row: " + named(caught) + ".");
    }
    List<String> renames = renames();
    if (!renames.isEmpty()) {
      notes.add(
          "Rows use the nodes' DNS names, but a node is matched by the name that it registered, or"
              + " its address. Write "
              + UserText.some(renames)
              + ".");
    }
    return notes.build();
  }

  private ImmutableList<String> renames() {
    ImmutableSet.Builder<String> renames = ImmutableSet.builder();
    for (NodeSpace node : listing.nodes()) {
      String dnsName = listing.dnsNames().get(node.ipAddress());
      if (dnsName != null
          && table
              .rowFor(NodeAddress.of(dnsName, dnsName, node.port()), node.storageType())
              .filter(this::isUnmatched)
              .isPresent()) {
        renames.add(
            quote(node.host()) + " or " + quote(node.ipAddress()) + " for " + quote(dnsName));
      }
    }
    return renames.build().asList();
  }

  private boolean isUnmatched(DiskRow row) {
    return !nodesByRow.containsKey(row) && !rowsOfOthers.contains(row) && !row.isCatchAll();
  }

  private Optional<DiskRow> rowOf(NodeSpace node) {
    return table.rowFor(node.address(), node.storageType());
  }

  private String named(List<NodeSpace> nodes) {
    return UserText.some(
        nodes.stream().map(node -> quote(names.of(node))).distinct().collect(toImmutableList()));
  }
}
