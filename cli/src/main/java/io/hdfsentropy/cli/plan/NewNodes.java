package io.hdfsentropy.cli.plan;

import static com.google.common.base.Preconditions.checkArgument;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ListMultimap;
import com.google.common.math.DoubleMath;
import com.google.common.primitives.Doubles;
import io.hdfsentropy.core.forecast.GroupForecast;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.MedianRate;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.settings.Units;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The nodes that one {@code --add} describes. A mistake in it is an IllegalArgumentException. */
final class NewNodes {
  static final String SYNTAX = "HOST[,KEY=VALUE...]";
  static final String KEYS =
      "Keys: rate in MB/s (default: from the disks file), link in Gb/s (as most nodes have), hours"
          + " (0), capacity such as 96t (what suits the rate), count (1), type (DISK), rack"
          + " (unknown).";

  private static final ImmutableSet<String> KNOWN_KEYS =
      ImmutableSet.of("rate", "link", "hours", "capacity", "count", "type", "rack");
  private static final int MAX_COUNT = 10_000;

  /** A smaller capacity is taken for a size whose unit was forgotten. */
  private static final long LEAST_CAPACITY_BYTES = 1 << 20;

  private static final long MAX_TOTAL_BYTES = 1L << 60;

  private final String context;
  private final String host;
  private final Map<String, String> values = new HashMap<>();

  NewNodes(String spec) {
    context = "--add " + quote(spec);
    List<String> parts = Splitter.on(',').trimResults().splitToList(spec);
    host = parts.get(0);
    checkArgument(
        !host.isEmpty() && !host.contains("="),
        "%s must begin with a host name, as in new1,rate=2400",
        context);
    for (String part : parts.subList(1, parts.size())) {
      List<String> pair = Splitter.on('=').limit(2).trimResults().splitToList(part);
      checkArgument(
          pair.size() == 2 && KNOWN_KEYS.contains(pair.get(0)),
          "%s: %s is not KEY=VALUE with one of %s",
          context,
          quote(part),
          KNOWN_KEYS);
      checkArgument(
          values.put(pair.get(0), pair.get(1)) == null, "%s gives %s twice", context, pair.get(0));
    }
  }

  void addTo(
      ListMultimap<String, NodeStorage> nodes,
      RateTable table,
      double maxFullness,
      LocalDate today) {
    String type =
        Ascii.toUpperCase(
            values.getOrDefault(
                "type",
                nodes.keySet().size() == 1 ? nodes.keySet().iterator().next() : Disk.DEFAULT_TYPE));
    List<NodeStorage> group = nodes.get(type);
    checkArgument(
        !group.isEmpty(), "%s: the cluster has no storage of type %s", context, quote(type));
    checkArgument(
        group.get(0).rate().isKnown(),
        "%s needs a disks file that describes today's nodes, or nodes that measure their disks",
        context);
    Set<String> taken =
        group.stream()
            .map(NodeStorage::node)
            .filter(node -> node.state() != NodeState.REMOVED)
            .map(node -> Ascii.toLowerCase(node.host()))
            .collect(Collectors.toSet());
    NodeRate rate = rate(table, group, type, today);
    long capacity = capacity(rate, group);
    String rack = values.getOrDefault("rack", "");
    checkArgument(
        rack.isEmpty() || rack.startsWith("/"),
        "%s: rack must begin with a slash, as in /rack2",
        context);
    double count = number("count", 1, MAX_COUNT).orElse(1.0);
    checkArgument(
        DoubleMath.isMathematicalInteger(count), "%s: count must be a whole number", context);
    checkArgument(count * capacity <= MAX_TOTAL_BYTES, "%s adds more than 1 EiB", context);
    for (int i = 1; i <= count; i++) {
      String name = count == 1 ? host : host + "-" + i;
      String lowerCase = Ascii.toLowerCase(name);
      checkArgument(
          !taken.contains(lowerCase)
              && (count > 1
                  || taken.stream().noneMatch(other -> other.startsWith(lowerCase + "."))),
          "%s: the cluster has that node already",
          context);
      ClusterNode node =
          ClusterNode.named(
                  name, name, 0, NodeState.ADDED, Disk.of("", type, capacity, 0, capacity))
              .onRack(rack);
      group.add(new NodeStorage(node, node.disks(), rate, maxFullness));
    }
  }

  private NodeRate rate(RateTable table, List<NodeStorage> group, String type, LocalDate today) {
    Optional<Double> given = number("rate", 0.001, 1e8);
    Optional<RateRow> row =
        table.rowFor(NodeAddress.of(host, host, 0), type).filter(RateRow::statesRate);
    checkArgument(
        given.isPresent() || row.isPresent(),
        "%s needs rate=MB_PER_S, as no row of the disks file matches it with a rate",
        context);
    NodeRate.Builder rate =
        given.isPresent()
            ? NodeRate.builder()
                .model(table.model())
                .source(NodeRate.Source.COMMAND_LINE)
                .diskBytesPerSecond(given.get() * 1e6)
            : row.get().rateOn(today).toBuilder();
    number("hours", 0, 1e6).ifPresent(rate::powerOnHours);
    if (!rate.build().linkBytesPerSecond().isPresent()) {
      MedianRate.linkOf(group).ifPresent(rate::linkBytesPerSecond);
    }
    number("link", 0.001, 1e4)
        .ifPresent(link -> rate.linkBytesPerSecond(link * Figures.BYTES_PER_GBIT));
    return rate.build();
  }

  private long capacity(NodeRate rate, List<NodeStorage> group) {
    String given = values.get("capacity");
    return given == null
        ? GroupForecast.capacityFor(rate, group)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        context + " needs a capacity, as no node stays to compare it with"))
        : Units.size(given)
            .filter(bytes -> bytes >= LEAST_CAPACITY_BYTES)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        context + ": capacity must be a size such as 96t or 96TiB"));
  }

  private Optional<Double> number(String key, double least, double most) {
    String text = values.get(key);
    if (text == null) {
      return Optional.empty();
    }
    Double value = Doubles.tryParse(text);
    checkArgument(
        value != null && value >= least && value <= most,
        "%s: %s must be a number from %s to %s",
        context,
        key,
        Figures.plain(least),
        Figures.plain(most));
    return Optional.of(value);
  }
}
