package io.hdfsentropy.core.rates;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import io.hdfsentropy.core.model.HostNames;
import io.hdfsentropy.core.model.NodeAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the row that describes a node. */
final class RowIndex {
  private final ListMultimap<HostPattern, RateRow> rowsByHost =
      MultimapBuilder.linkedHashKeys().arrayListValues(1).build();
  private final SetMultimap<HostPattern, HostPattern> qualifiedByShortName = HashMultimap.create();
  private final List<HostPattern> globs = new ArrayList<>();

  RowIndex(List<RateRow> rows) {
    rows.forEach(row -> rowsByHost.put(row.host(), row));
    for (HostPattern host : rowsByHost.keySet()) {
      String shortName = HostNames.shortName(host.host());
      if (host.isGlob()) {
        globs.add(host);
      } else if (!shortName.equals(host.host())) {
        qualifiedByShortName.put(HostPattern.of(shortName, host.port()), host);
      }
    }
  }

  Optional<RateRow> find(NodeAddress node, String storageType) {
    Iterable<HostPattern> bestFirst =
        Iterables.concat(
            exactHosts(node, node.port()),
            exactHosts(node, HostPattern.ANY_PORT),
            Iterables.filter(globs, glob -> glob.globMatches(node)));
    for (HostPattern host : bestFirst) {
      Optional<RateRow> row = rowFor(host, Optional.of(storageType));
      row = row.isPresent() ? row : rowFor(host, Optional.empty());
      if (row.isPresent()) {
        return row;
      }
    }
    return Optional.empty();
  }

  private List<HostPattern> exactHosts(NodeAddress node, int port) {
    List<HostPattern> hosts = new ArrayList<>();
    node.names().forEach(name -> hosts.add(HostPattern.of(name, port)));
    // A node that registered under a short name could be any of dn1.east and dn1.west.
    Set<HostPattern> qualified = qualifiedByShortName.get(HostPattern.of(node.hostName(), port));
    if (qualified.size() == 1) {
      hosts.addAll(qualified);
    }
    return hosts;
  }

  private Optional<RateRow> rowFor(HostPattern host, Optional<String> storageType) {
    return rowsByHost.get(host).stream()
        .filter(row -> row.storageType().equals(storageType))
        .findFirst();
  }
}
