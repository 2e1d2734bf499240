package io.hdfsentropy.router;

import io.hdfsentropy.core.buckets.HashedPart;
import io.hdfsentropy.support.runtime.FaultLog;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.federation.resolver.MultipleDestinationMountTableResolver;
import org.apache.hadoop.hdfs.server.federation.resolver.PathLocation;
import org.apache.hadoop.hdfs.server.federation.router.Router;
import org.apache.hadoop.hdfs.server.federation.store.records.MountTable;
import org.apache.hadoop.ipc.EntropyCallBridge;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hadoop's resolver for mount points with several nameservices, except that the orders HASH and
 * HASH_ALL share new files out by {@code dfs.entropy.router.weight.NAMESERVICE}. Files that exist
 * stay where they are. Name it in {@code dfs.federation.router.file.resolver.client.class}.
 */
public final class WeightedResolver extends MultipleDestinationMountTableResolver {
  private static final Logger LOG = LoggerFactory.getLogger(WeightedResolver.class);
  private final FaultLog faults =
      new FaultLog(LOG, "Could not look for existing files, and went by the weights");
  private final Optional<Affinity> affinity;
  private final Optional<Renames> renames;

  /** Without a Router, no nameservice can be asked, and only the weights count. */
  public WeightedResolver(Configuration conf, @Nullable Router router) {
    super(conf, router);
    WeightedOrders orders = new WeightedOrders(conf);
    WeightedOrders.HASHED_PARTS.forEach((order, part) -> addResolver(order, orders.hashing(part)));
    Optional<Presence> presence = Optional.ofNullable(router).map(Presence::new);
    affinity = presence.map(asker -> new Affinity(super::getDestinationForPath, asker));
    renames = presence.map(asker -> new Renames(super::getDestinationForPath, asker));
  }

  @Override
  public @Nullable PathLocation getDestinationForPath(String path) throws IOException {
    PathLocation byWeight = super.getDestinationForPath(path);
    if (byWeight == null || !affinity.isPresent() || !renames.isPresent()) {
      return byWeight;
    }
    try {
      String method = EntropyCallBridge.currentMethod();
      return method.equals("rename") || method.equals("rename2")
          ? renames
              .get()
              .apply(
                  path,
                  byWeight,
                  /* intoDirectory= */ method.equals("rename"),
                  isFaultTolerant(path))
          : follow(affinity.get(), method, path, byWeight);
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
      return byWeight;
    }
  }

  private PathLocation follow(
      Affinity toExisting, String method, String path, PathLocation byWeight) throws IOException {
    Optional<HashedPart> part = WeightedOrders.partOf(byWeight);
    try {
      return part.isPresent() ? toExisting.apply(method, path, byWeight, part.get()) : byWeight;
    } catch (IOException e) {
      if (!isFaultTolerant(path)) {
        throw e;
      }
      return byWeight;
    }
  }

  /** A fault-tolerant mount point asks for writes to go on while a nameservice is down. */
  private boolean isFaultTolerant(String path) throws IOException {
    MountTable entry = getMountPoint(path);
    return entry != null && entry.isFaultTolerant();
  }
}
