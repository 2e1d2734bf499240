package io.hdfsentropy.cli.nodes;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.UserText;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which rows of a disks file describe which nodes, and what looks like a mistake in that. */
public final class RowMatches {
  private final RateTable table;
  private final NodeListing listing;
  private final NodeNames names;
  private final ListMultimap<RateRow, NodeStorage> nodesByRow =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();
  private final Collection<NodeStorage> storages;

  /** The rows that match only nodes that are left out or planned, and so are no mistakes. */
  private final Set<RateRow> rowsOfOthers = new HashSet<>();

  public RowMatches(RateTable table, NodeListing listing, List<NodeStorage> planned) {
    this.table = table;
    this.listing = listing;
    this.names = listing.names();
    this.storages = listing.storages(table, /* maxFullness= */ 1).values();
    storages.forEach(storage -> rowOf(storage).ifPresent(row -> nodesByRow.put(row, storage)));
    planned.forEach(storage -> rowOf(storage).ifPresent(rowsOfOthers::add));
    listing
        .leftOut()
        .forEach(
            node -> table.rowFor(node.address(), Disk.DEFAULT_TYPE).ifPresent(rowsOfOthers::add));
  }

  public int nodeCount(RateRow row) {
    return nodesByRow.get(row).size();
  }

  public boolean hasRow(NodeStorage storage) {
    return rowOf(storage).isPresent();
  }

  /** Returns the rows that match no node, except the * row, which is only a precaution. */
  public ImmutableList<RateRow> unmatchedRows() {
    return table.rows().stream().filter(this::isUnmatched).collect(toImmutableList());
  }

  /** The nodes without a rate that get the median disks. */
  public ImmutableList<NodeStorage> assumed() {
    return storages.stream()
        .filter(storage -> storage.rate().isAssumed())
        .collect(toImmutableList());
  }

  /** The nodes of the storage types for which the file counts as absent. */
  public ImmutableList<NodeStorage> undescribed() {
    return storages.stream()
        .filter(storage -> !storage.rate().isKnown())
        .collect(toImmutableList());
  }

  public ImmutableList<String> notes() {
    ImmutableList.Builder<String> notes = ImmutableList.builder();
    Multimaps.asMap(
            Multimaps.index(
                Iterables.filter(undescribed(), storage -> !hasRow(storage)),
                NodeStorage::storageType))
        .forEach(
            (type, nodes) ->
                notes.add(
                    "No row of the disks file matches any node with "
                        + type
                        + " storage, so for these the file counts as absent: "
                        + named(nodes)
                        + "."));
    List<RateRow> unmatched = unmatchedRows();
    if (!unmatched.isEmpty()) {
      notes.add(
          "Rows that describe no node: "
              + UserText.some(Lists.transform(unmatched, RateRow::label))
              + ".");
    }
    List<NodeStorage> caught =
        nodesByRow.entries().stream()
            .filter(entry -> entry.getKey().isCatchAll() && entry.getKey().statesRate())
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
    for (NodeStorage storage : storages) {
      ClusterNode node = storage.node();
      String dnsName = listing.dnsNames().get(node.ipAddress());
      if (dnsName != null
          && table
              .rowFor(NodeAddress.of(dnsName, dnsName, node.port()), storage.storageType())
              .filter(this::isUnmatched)
              .isPresent()) {
        renames.add(
            quote(node.host()) + " or " + quote(node.ipAddress()) + " for " + quote(dnsName));
      }
    }
    return renames.build().asList();
  }

  private boolean isUnmatched(RateRow row) {
    return !nodesByRow.containsKey(row) && !rowsOfOthers.contains(row) && !row.isCatchAll();
  }

  private Optional<RateRow> rowOf(NodeStorage storage) {
    return table.rowFor(storage.node().address(), storage.storageType());
  }

  private String named(List<NodeStorage> nodes) {
    return UserText.some(
        nodes.stream()
            .map(each -> quote(names.of(each.node())))
            .distinct()
            .collect(toImmutableList()));
  }
}
