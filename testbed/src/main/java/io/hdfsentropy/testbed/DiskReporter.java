package io.hdfsentropy.testbed;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonConfigurationKeysPublic;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.ipc.ProtobufRpcEngine2;
import org.apache.hadoop.ipc.ProtocolInfo;
import org.apache.hadoop.ipc.RPC;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolClientSideTranslatorPB;
import org.apache.hadoop.ipc.protocolPB.GenericRefreshProtocolPB;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.KerberosInfo;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * Speaks to a NameNode as a DataNode's disk monitor does. It spells the format out by itself, so
 * the tests notice a change that would keep releases from working together.
 */
public final class DiskReporter implements Closeable {
  public static final int ACCEPTED = 0;
  public static final int UNDESCRIBED = 1;
  public static final int UNREGISTERED = 2;
  public static final int REFUSED = 3;
  public static final int TOO_SOON = 4;
  public static final int MALFORMED = 5;

  /** Those of a node that has every kind of load. */
  private static final String SLOWDOWNS =
      "DISK/reads=0.91,DISK/large-writes=0.85,DISK/small-writes=0.64,DISK/test-reads=1.02";

  @KerberosInfo(serverPrincipal = DFSConfigKeys.DFS_NAMENODE_KERBEROS_PRINCIPAL_KEY)
  @ProtocolInfo(
      protocolName = "org.apache.hadoop.hdfs.server.protocol.DatanodeProtocol",
      protocolVersion = 1_000_001)
  public interface Protocol extends GenericRefreshProtocolPB {}

  /** One disk's lasting rate and present load. */
  public record Reading(
      String storageId,
      double bytesPerSecond,
      int streams,
      double slowdown,
      String condition,
      boolean drained) {
    public Reading(String storageId, double bytesPerSecond, int streams, double slowdown) {
      this(storageId, bytesPerSecond, streams, slowdown, "healthy", false);
    }

    /** The same disk, which is "slow" or "failing". */
    public Reading found(String sickness) {
      return new Reading(storageId, bytesPerSecond, streams, slowdown, sickness, drained);
    }

    public Reading marked() {
      return new Reading(storageId, bytesPerSecond, streams, slowdown, condition, true);
    }
  }

  /** What a disk is doing, in full. */
  record Load(float busy, float streams, float backlogSeconds, float latencySeconds) {
    static Load of(int streams) {
      return new Load(Math.min(1, streams), streams, streams * 0.01f, streams * 0.01f);
    }
  }

  private final GenericRefreshProtocolClientSideTranslatorPB nameNode;
  private final ScheduledExecutorService repeater = Executors.newSingleThreadScheduledExecutor();
  private volatile Duration interval = Duration.ZERO;
  private volatile String clusterSlowdowns = "";

  /** Connects to the first NameNode from this address, as the current user. */
  public DiskReporter(TestCluster cluster, String fromAddress) throws IOException {
    InetSocketAddress nameNodeAddress = cluster.hdfs().getNameNode(0).getNameNodeAddress();
    Configuration conf = cluster.conf();
    BoundSocketFactory.bind(conf, fromAddress);
    conf.setInt(CommonConfigurationKeysPublic.IPC_CLIENT_CONNECTION_MAXIDLETIME_KEY, 60_000);
    RPC.setProtocolEngine(conf, Protocol.class, ProtobufRpcEngine2.class);
    nameNode =
        new GenericRefreshProtocolClientSideTranslatorPB(
            RPC.getProxy(
                Protocol.class,
                RPC.getProtocolVersion(Protocol.class),
                nameNodeAddress,
                UserGroupInformation.getCurrentUser(),
                conf,
                NetUtils.getDefaultSocketFactory(conf)));
  }

  /**
   * Reports as a DataNode does, with the description only if it is asked for. Returns the outcome.
   */
  public int report(String uuid, List<Reading> disks) throws IOException {
    return report(uuid, disks, load(disks));
  }

  int report(String uuid, List<Reading> disks, String load) throws IOException {
    int outcome = send(uuid, load, "", SLOWDOWNS);
    return outcome == UNDESCRIBED ? send(uuid, load, description(disks), SLOWDOWNS) : outcome;
  }

  public int send(String uuid, String... args) throws IOException {
    RefreshResponse response = nameNode.refresh(uuid, args).iterator().next();
    List<String> message = Splitter.on(' ').splitToList(response.getMessage());
    interval = Duration.ofMillis(Long.parseLong(message.get(0)));
    clusterSlowdowns = message.get(1);
    return response.getReturnCode();
  }

  /** Sends a report again and again until this is closed, so that its load stays fresh. */
  public void repeat(Callable<Integer> report) {
    // If the reports fail, whatever awaits them does.
    Future<?> unused =
        repeater.scheduleWithFixedDelay(() -> new FutureTask<>(report).run(), 0, 500, MILLISECONDS);
  }

  /** The time between reports that the NameNode has last asked for. */
  public Duration interval() {
    return interval;
  }

  /** What the NameNode has last said of the cluster's disks. */
  public String clusterSlowdowns() {
    return clusterSlowdowns;
  }

  public static String description(List<Reading> disks) {
    ObjectNode node = JsonNodeFactory.instance.objectNode();
    ArrayNode list = node.putArray("disks");
    for (Reading disk : disks) {
      String name = "sd" + list.size();
      ObjectNode entry = list.addObject();
      entry
          .put("id", disk.storageId())
          .put("directory", "/data/" + name)
          .put("state", "measured")
          .put("rate", disk.bytesPerSecond())
          .put("reliability", 1)
          .putArray("devices")
          .add(name);
      if (disk.drained() || !disk.condition().equals("healthy")) {
        entry
            .putObject("health")
            .put("condition", disk.condition())
            .put("reason", disk.condition().equals("healthy") ? "" : "the test says so")
            .put("drained", disk.drained())
            .put("writesAvoidIt", true)
            .put("openReplicas", 0)
            .put("nameservices", 1);
      }
    }
    return node.toString();
  }

  public static String load(List<Reading> disks) {
    return load(disks, disk -> Load.of(disk.streams()));
  }

  static String load(List<Reading> disks, Function<Reading, Load> loads) {
    ByteBuffer bytes = ByteBuffer.allocate(12 + 25 * disks.size());
    bytes
        .putLong(
            disks.stream()
                .map(
                    disk ->
                        List.of(
                            disk.storageId(),
                            disk.bytesPerSecond(),
                            disk.condition(),
                            disk.drained()))
                .toList()
                .hashCode())
        .putFloat(0);
    for (Reading disk : disks) {
      Load load = loads.apply(disk);
      bytes
          .put((byte) 1)
          .putFloat(load.busy())
          .putFloat(load.streams())
          .putFloat(load.backlogSeconds())
          .putFloat(load.latencySeconds())
          .putFloat(load.busy() * (float) (disk.bytesPerSecond() / disk.slowdown()))
          .putFloat((float) disk.slowdown());
    }
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  @Override
  public void close() throws IOException {
    repeater.shutdownNow();
    nameNode.close();
  }
}
