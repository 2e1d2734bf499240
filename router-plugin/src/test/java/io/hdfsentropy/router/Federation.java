package io.hdfsentropy.router;

import static org.awaitility.Awaitility.await;

import com.google.common.collect.Maps;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.key.KeyProvider;
import org.apache.hadoop.crypto.key.KeyProviderFactory;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.federation.MiniRouterDFSCluster;
import org.apache.hadoop.hdfs.server.federation.RouterConfigBuilder;
import org.apache.hadoop.hdfs.server.federation.StateStoreDFSCluster;
import org.apache.hadoop.hdfs.server.federation.resolver.MountTableResolver;
import org.apache.hadoop.hdfs.server.federation.resolver.MultipleDestinationMountTableResolver;
import org.apache.hadoop.hdfs.server.federation.resolver.order.DestinationOrder;
import org.apache.hadoop.hdfs.server.federation.router.RBFConfigKeys;
import org.apache.hadoop.hdfs.server.federation.router.Router;
import org.apache.hadoop.hdfs.server.federation.store.protocol.AddMountTableEntryRequest;
import org.apache.hadoop.hdfs.server.federation.store.records.MountTable;

/** Three nameservices, and as many Routers over them as there are set-ups to compare. */
final class Federation implements AutoCloseable {
  static final List<String> NAMESERVICES = List.of("ns0", "ns1", "ns2");

  static final String POLICY = "XOR-2-1-1024k";

  private final StateStoreDFSCluster cluster;
  private final List<MiniRouterDFSCluster.RouterContext> routers = new ArrayList<>();
  private final List<MountTable> mounts = new ArrayList<>();

  static final String KEY = "secret";

  private final Path keys = new Path(Files.createTempDirectory("keys").toUri());

  Federation() throws Exception {
    cluster =
        new StateStoreDFSCluster(
            false, NAMESERVICES.size(), MultipleDestinationMountTableResolver.class);
    cluster.addRouterOverrides(
        new RouterConfigBuilder(new Configuration(false))
            .stateStore()
            .admin()
            .rpc()
            .http()
            .heartbeat()
            .build());
    cluster.setNumDatanodesPerNameservice(1);
    Configuration settings = new Configuration(false);
    settings.setInt(DFSConfigKeys.DFS_REPLICATION_KEY, 1);
    settings.setBoolean(DFSConfigKeys.DFS_NAMENODE_REDUNDANCY_CONSIDERLOAD_KEY, false);
    settings.set(
        CommonConfigurationKeysPublic.HADOOP_SECURITY_KEY_PROVIDER_PATH,
        "jceks://file" + keys.toUri().getPath() + "/keys.jks");
    KeyProvider provider = KeyProviderFactory.getProviders(settings).get(0);
    provider.createKey(KEY, KeyProvider.options(new Configuration()));
    provider.flush();
    cluster.addNamenodeOverrides(settings);
    cluster.startCluster(settings);
    for (String name : NAMESERVICES) {
      ((DistributedFileSystem) nameservice(name)).enableErasureCodingPolicy(POLICY);
    }
    MountTable twice = MountTable.newInstance("/twice", Map.of("ns0", "/first"));
    twice.addDestination("ns0", "/second");
    mounts.add(twice);
    MountTable tolerant =
        MountTable.newInstance(
            "/tolerant", Maps.toMap(NAMESERVICES, name -> "/" + name + "/tolerant"));
    tolerant.setDestOrder(DestinationOrder.HASH_ALL);
    tolerant.setFaultTolerant(true);
    mounts.add(tolerant);
    for (DestinationOrder order : List.of(DestinationOrder.HASH, DestinationOrder.HASH_ALL)) {
      MountTable mount =
          MountTable.newInstance(
              "/" + order, Maps.toMap(NAMESERVICES, name -> "/" + name + "/" + order));
      mount.setDestOrder(order);
      mounts.add(mount);
      mounts.add(
          MountTable.newInstance(
              "/into-" + order, Map.of("ns0", "/ns0/" + order + "/common/logs")));
      for (String name : NAMESERVICES) {
        nameservice(name).mkdirs(new Path("/" + name + "/" + order));
      }
    }
  }

  /** With no weights, it has the stock resolver. */
  MiniRouterDFSCluster.RouterContext startRouter(int... weights) throws Exception {
    Configuration conf = cluster.generateRouterConfiguration("ns0", null);
    conf.set(RBFConfigKeys.DFS_ROUTER_RPC_BIND_HOST_KEY, "127.0.0.1");
    conf.set(RBFConfigKeys.DFS_ROUTER_ADMIN_BIND_HOST_KEY, "127.0.0.1");
    conf.setInt(DFSConfigKeys.DFS_REPLICATION_KEY, 1);
    conf.set(RBFConfigKeys.DFS_ROUTER_HTTP_BIND_HOST_KEY, "127.0.0.1");
    conf.setInt(RBFConfigKeys.DFS_ROUTER_CLIENT_MAX_ATTEMPTS, 1);
    conf.setInt("ipc.client.connect.max.retries", 0);
    conf.setInt("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", 10);
    conf.setInt("dfs.client.block.write.locateFollowingBlock.retries", 15);
    for (int i = 0; i < weights.length; i++) {
      conf.set(
          RBFConfigKeys.FEDERATION_FILE_RESOLVER_CLIENT_CLASS, WeightedResolver.class.getName());
      conf.setInt("dfs.entropy.router.weight.ns" + i, weights[i]);
    }
    MiniRouterDFSCluster.RouterContext context =
        new MiniRouterDFSCluster.RouterContext(conf, "ns0", null);
    Router router = context.getRouter();
    routers.add(context);
    router.start();
    cluster.waitActive(context);
    context.initRouter();
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .until(
            () -> {
              router.getStateStore().refreshCaches(true);
              return router.getNamenodeResolver().getNamespaces().size() == NAMESERVICES.size();
            });
    for (MountTable mount : mounts) {
      context
          .getAdminClient()
          .getMountTableManager()
          .addMountTableEntry(AddMountTableEntryRequest.newInstance(mount));
    }
    router.getStateStore().refreshCaches(true);
    ((MountTableResolver) router.getSubclusterResolver()).loadCache(true);
    return context;
  }

  static FileSystem webClientOf(MiniRouterDFSCluster.RouterContext router) throws IOException {
    return FileSystem.get(
        URI.create("webhdfs://127.0.0.1:" + router.getRouter().getHttpServerAddress().getPort()),
        new Configuration());
  }

  FileSystem nameservice(String name) throws IOException {
    return cluster.getNamenode(name, null).getFileSystem();
  }

  /** Until the result is closed. */
  AutoCloseable stop(String name) {
    int index = NAMESERVICES.indexOf(name);
    cluster.getCluster().shutdownNameNode(index);
    return () -> cluster.getCluster().restartNameNode(index, /* waitActive= */ true);
  }

  /** The nameservices that have a path, which is given as the Router's clients see it. */
  List<String> holdersOf(Path path) throws IOException {
    List<String> holders = new ArrayList<>();
    for (String name : NAMESERVICES) {
      if (nameservice(name).exists(new Path("/" + name + path))) {
        holders.add(name);
      }
    }
    return holders;
  }

  @Override
  public void close() {
    routers.forEach(context -> context.getRouter().stop());
    cluster.getCluster().shutdown();
    FileUtil.fullyDelete(new File(keys.toUri()));
  }
}
