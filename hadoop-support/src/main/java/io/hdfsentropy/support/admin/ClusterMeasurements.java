package io.hdfsentropy.support.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.reports.DescriptionFormat;
import io.hdfsentropy.support.reports.LoadFormat;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** What a NameNode has heard of its DataNodes' disks, as it tells the commands and the balancer. */
public final class ClusterMeasurements {
  public static final ClusterMeasurements NONE = new ClusterMeasurements(ImmutableMap.of(), true);

  /** The nodes that report, by their IDs. */
  public final ImmutableMap<String, NodeLoad> loads;

  /** Whether no node is still measuring, or so new that its first report may yet come. */
  public final boolean settled;

  public ClusterMeasurements(ImmutableMap<String, NodeLoad> loads, boolean settled) {
    this.loads = loads;
    this.settled = settled;
  }

  /**
   * There are no measurements where no monitor takes reports.
   *
   * @throws IOException if no NameNode answers, since the nodes may well be measured then
   */
  public static ClusterMeasurements ask(AnyMonitor monitor) throws IOException {
    Optional<JsonNode> answer = monitor.ask(AdminProtocol.DISKS);
    if (!answer.isPresent()) {
      return NONE;
    }
    ImmutableMap.Builder<String, NodeLoad> loads = ImmutableMap.builder();
    for (Map.Entry<String, JsonNode> node : answer.get().path("nodes").properties()) {
      // The NameNode has dropped and counted the implausible values.
      MeasuredNode figures = DescriptionFormat.read(node.getValue(), () -> {});
      loads.put(
          node.getKey(),
          LoadFormat.parse(node.getValue().path("load").asText()).read(figures, () -> {}));
    }
    return new ClusterMeasurements(loads.buildOrThrow(), answer.get().path("settled").asBoolean());
  }

  public ObjectNode toJson() {
    ObjectNode answer = Json.object().put("settled", settled);
    ObjectNode nodes = answer.putObject("nodes");
    loads.forEach(
        (id, load) ->
            nodes.set(
                id, DescriptionFormat.write(load.node).put("load", LoadFormat.write(load, 0))));
    return answer;
  }

  /** The lasting figures by node ID. */
  public ImmutableMap<String, MeasuredNode> nodes() {
    return ImmutableMap.copyOf(Maps.transformValues(loads, load -> load.node));
  }
}
