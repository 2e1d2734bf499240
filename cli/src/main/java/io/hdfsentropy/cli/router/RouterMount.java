package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;

import io.hdfsentropy.core.buckets.BucketTable;
import io.hdfsentropy.core.buckets.HashedPart;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.server.federation.resolver.RemoteLocation;
import org.apache.hadoop.hdfs.server.federation.resolver.order.DestinationOrder;
import org.apache.hadoop.hdfs.server.federation.resolver.order.HashResolver;
import org.apache.hadoop.hdfs.server.federation.router.RBFConfigKeys;
import org.apache.hadoop.hdfs.server.federation.router.RouterClient;
import org.apache.hadoop.hdfs.server.federation.store.protocol.GetMountTableEntriesRequest;
import org.apache.hadoop.hdfs.server.federation.store.records.MountTable;
import org.apache.hadoop.net.NetUtils;

/** A mount point that hashes over nameservices. Only this class needs the Router's jar. */
final class RouterMount {
  private final Configuration conf;
  private final MountTable entry;
  private final Map<String, String> rootsByNameservice = new LinkedHashMap<>();

  /** The URIs that other mount points lead to, which may lie inside this one's. */
  private final NavigableSet<String> foreign = new TreeSet<>();

  private RouterMount(Configuration conf, MountTable entry, List<MountTable> all)
      throws IOException {
    this.conf = conf;
    this.entry = entry;
    for (RemoteLocation location : entry.getDestinations()) {
      if (rootsByNameservice.put(location.getNameserviceId(), uriOf(location, conf)) != null) {
        throw new IOException(
            quote(entry.getSourcePath())
                + " has several destinations in "
                + quote(location.getNameserviceId())
                + ", and weights need one for each nameservice");
      }
    }
    all.stream()
        .filter(other -> !other.getSourcePath().equals(entry.getSourcePath()))
        .flatMap(other -> other.getDestinations().stream())
        .forEach(location -> foreign.add(uriOf(location, conf)));
  }

  static RouterMount named(String mountPoint, Configuration conf) throws IOException {
    String path = new Path(mountPoint).toString();
    String address =
        conf.getTrimmed(
            RBFConfigKeys.DFS_ROUTER_ADMIN_ADDRESS_KEY,
            RBFConfigKeys.DFS_ROUTER_ADMIN_ADDRESS_DEFAULT);
    List<MountTable> all;
    try (RouterClient router = new RouterClient(NetUtils.createSocketAddr(address), conf)) {
      all =
          router
              .getMountTableManager()
              .getMountTableEntries(GetMountTableEntriesRequest.newInstance("/"))
              .getEntries();
    }
    MountTable entry =
        all.stream()
            .filter(each -> each.getSourcePath().equals(path))
            .findFirst()
            .orElseThrow(() -> new IOException("the Router has no mount point " + quote(path)));
    if (entry.getDestOrder() != DestinationOrder.HASH
        && entry.getDestOrder() != DestinationOrder.HASH_ALL) {
      throw new IOException(
          quote(path)
              + " has the order "
              + entry.getDestOrder()
              + ", to which weights do not apply");
    }
    return new RouterMount(conf, entry, all);
  }

  Set<String> nameservices() {
    return rootsByNameservice.keySet();
  }

  void findMisplaced(BucketTable owners, MoveLists moves) throws IOException {
    HashedPart part =
        entry.getDestOrder() == DestinationOrder.HASH_ALL
            ? HashedPart.WHOLE_PATH
            : HashedPart.FIRST_LEVEL;
    new MountWalk(conf, rootsByNameservice, foreign, moves)
        .run(part, below -> owners.ownerOf(hashedName(below)));
  }

  private String hashedName(String below) {
    return HashResolver.extractTempFileName(MountWalk.join(entry.getSourcePath(), below));
  }

  /** Only a nameservice with HA can be addressed by its name. */
  private static String uriOf(RemoteLocation location, Configuration conf) {
    String name = location.getNameserviceId();
    return "hdfs://"
        + conf.getTrimmed(HdfsClientConfigKeys.DFS_NAMENODE_RPC_ADDRESS_KEY + "." + name, name)
        + location.getDest();
  }
}
