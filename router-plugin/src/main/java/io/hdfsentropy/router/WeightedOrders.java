package io.hdfsentropy.router;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.buckets.BucketTable;
import io.hdfsentropy.core.buckets.HashedPart;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.settings.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.federation.resolver.PathLocation;
import org.apache.hadoop.hdfs.server.federation.resolver.order.DestinationOrder;
import org.apache.hadoop.hdfs.server.federation.resolver.order.OrderedResolver;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Router's weights, as a table for each set of nameservices that a mount point has. */
final class WeightedOrders {
  private static final Logger LOG = LoggerFactory.getLogger(WeightedOrders.class);

  static final ImmutableMap<DestinationOrder, HashedPart> HASHED_PARTS =
      ImmutableMap.of(
          DestinationOrder.HASH,
          HashedPart.FIRST_LEVEL,
          DestinationOrder.HASH_ALL,
          HashedPart.WHOLE_PATH);

  /** Each table takes half a megabyte. */
  private static final int MAX_TABLES = 256;

  private final Map<String, Double> weights = new TreeMap<>();
  private final Map<Set<String>, BucketTable> tables = new ConcurrentHashMap<>();

  WeightedOrders(Configuration conf) {
    Settings.weightedNameservices(conf)
        .forEach(name -> weights.put(name, Settings.routerWeight(name).getOrDefault(conf, LOG)));
    LOG.info(
        "The hash orders are weighted; nameservices have weight 1, except {}",
        UserText.oneLine(weights.toString()));
  }

  /** Returns the part of the path that is hashed; empty where weights do not apply. */
  static Optional<HashedPart> partOf(PathLocation locations) {
    return locations.hasMultipleDestinations()
        ? Optional.ofNullable(HASHED_PARTS.get(locations.getDestinationOrder()))
        : Optional.empty();
  }

  /** A temporary name hashes as the name that it will be given, by Hadoop's own patterns. */
  OrderedResolver hashing(HashedPart part) {
    return (path, location) ->
        tableOf(location.getNamespaces())
            .ownerOf(TemporaryNames.finalNameOf(part.of(path, location.getSourcePath())));
  }

  private BucketTable tableOf(Set<String> nameservices) {
    BucketTable table = tables.get(nameservices);
    if (table == null) {
      if (tables.size() >= MAX_TABLES) {
        tables.clear();
      }
      table = new BucketTable(Maps.toMap(nameservices, name -> weights.getOrDefault(name, 1.0)));
      tables.put(nameservices, table);
    }
    return table;
  }
}
