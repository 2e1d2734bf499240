package io.hdfsentropy.balancer;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.hdfsentropy.cluster.AdminProtocol;
import io.hdfsentropy.cluster.GroupMember;
import io.hdfsentropy.cluster.Monitor;
import io.hdfsentropy.cluster.MonitorClient;
import io.hdfsentropy.core.balance.NodeUsage;
import io.hdfsentropy.core.disks.DiskSpec;
import io.hdfsentropy.core.heat.HotReplica;
import io.hdfsentropy.core.heat.RequestLedger;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.text.Json;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** The blocks whose heat has lasted, as the active NameNode's monitor knows them. */
final class HotBlocks {
  static final HotBlocks NONE = new HotBlocks(Json.object());

  private final Map<Long, JsonNode> blocks = new LinkedHashMap<>();
  private final double otherBytes;

  private HotBlocks(JsonNode report) {
    report.path("blocks").forEach(block -> blocks.put(block.path("id").asLong(), block));
    otherBytes = report.path("otherBytes").asDouble();
  }

  /** Fails only if no NameNode answers as the active one. */
  static HotBlocks of(Nameservice nameservice, Configuration conf) throws IOException {
    IOException failure = new IOException("No NameNode of " + nameservice.uri + " is active");
    for (Monitor monitor : MonitorClient.ofNameservice(nameservice.uri, conf)) {
      try {
        JsonNode report = monitor.ask(AdminProtocol.HOT_BLOCKS);
        if (report.path("haState").asText().equals("active")) {
          return new HotBlocks(report);
        }
      } catch (IOException e) {
        failure = e;
      }
    }
    throw failure;
  }

  int count() {
    return blocks.size();
  }

  /**
   * For the nodes of one storage type. Where no disks file describes them, they count as equally
   * fast.
   */
  RequestLedger ledger(GroupPlan group, ClusterSnapshot snapshot, BalanceJob job) {
    List<GroupMember> members = group.group.members();
    List<PlannedNode> described =
        PlannedNode.describe(
                Lists.transform(members, GroupMember::space),
                job.trueDisks,
                LocalDate.now(ZoneOffset.UTC))
            .get(group.type().name());
    List<NodeUsage> nodes = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      NodeUsage usage = members.get(i).usage();
      double rate = described.get(i).disks().map(DiskSpec::weightedRate).orElse(1.0);
      nodes.add(NodeUsage.of(usage.id(), usage.usedBytes(), usage.capBytes(), rate));
    }
    List<HotReplica> replicas = new ArrayList<>();
    blocks.forEach(
        (id, block) ->
            block.path("holders").properties().stream()
                .filter(holder -> holder.getValue().asText().equals(group.type().name()))
                .forEach(holder -> replicas.add(heatOf(block, holder.getKey()))));
    long storedBytes = snapshot.nodes().values().stream().mapToLong(DatanodeInfo::getDfsUsed).sum();
    return new RequestLedger(
        nodes, replicas, otherBytes / Math.max(1, storedBytes), job.heatTolerance);
  }

  /** Empty if the replica is not hot. */
  Optional<HotReplica> heatOf(Replica replica) {
    return Optional.ofNullable(blocks.get(replica.groupId()))
        .map(block -> heatOf(block, replica.source().getDatanodeUuid()));
  }

  Replica toReplica(HotReplica hot, StorageType type, ClusterSnapshot snapshot) {
    JsonNode block = requireNonNull(blocks.get(hot.blockId()));
    List<DatanodeInfo> holders =
        Streams.stream(block.path("holders").fieldNames())
            .map(snapshot.nodes()::get)
            .filter(Objects::nonNull)
            .collect(toImmutableList());
    return Replica.contiguous(
        new Block(hot.blockId(), hot.bytes(), block.path("stamp").asLong()),
        snapshot.node(hot.node()),
        type,
        holders);
  }

  private static HotReplica heatOf(JsonNode block, String node) {
    return HotReplica.of(
        block.path("id").asLong(),
        node,
        block.path("bytes").asLong(),
        block.path("reads").asDouble() / Math.max(1, block.path("holders").size()));
  }
}
