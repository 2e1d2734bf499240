package io.hdfsentropy.cli.nodes;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.CharMatcher;
import com.google.common.net.HostAndPort;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.io.Json;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the JSON of a NameNode's /jmx, whose NameNodeInfo bean has the nodes in a string. */
final class JmxReport {
  private static final String LIVE_NODES = "LiveNodes";

  private static final String QUOTED_KEY = '"' + LIVE_NODES + '"';

  /** Skips a prompt or log lines, which can have braces of their own. */
  private static final Pattern START = Pattern.compile("\\{\\s*+\"");

  private JmxReport() {}

  static boolean recognises(String text) {
    return text.contains(QUOTED_KEY) || text.contains("\"beans\"");
  }

  static NodeListing read(String fileName, String text) throws InputException {
    if (text.indexOf(QUOTED_KEY) != text.lastIndexOf(QUOTED_KEY)) {
      throw new InputException(fileName, "has LiveNodes twice; keep one report in the file");
    }
    JsonNode bean = bean(fileName, text);
    JsonNode nodes =
        nodesIn(bean.path(LIVE_NODES))
            .orElseThrow(
                () -> new InputException(fileName, "the JSON inside LiveNodes is cut or broken"));
    if (nodes.size() > SavedReport.MAX_NODES) {
      throw new InputException(fileName, "more than " + SavedReport.MAX_NODES + " DataNodes");
    }
    NodeListing.Builder listing = NodeListing.builder();
    for (Map.Entry<String, JsonNode> node : nodes.properties()) {
      NodeState state = NodeState.ofLive(node.getValue().path("adminState").asText("In Service"));
      listing.add(
          state == NodeState.IN_SERVICE
              ? inService(fileName, node.getKey(), node.getValue())
              : leftOut(node.getKey(), node.getValue(), state));
    }
    addDead(bean, listing);
    return listing.build();
  }

  private static void addDead(JsonNode bean, NodeListing.Builder listing) {
    Optional<JsonNode> dead =
        nodesIn(bean.path("DeadNodes")).filter(nodes -> nodes.size() <= SavedReport.MAX_NODES);
    if (!dead.isPresent()) {
      listing
          .gapsBuilder()
          .add("The report's DeadNodes cannot be read; all dead nodes are left out.");
      return;
    }
    for (Map.Entry<String, JsonNode> node : dead.get().properties()) {
      String state =
          node.getValue().path("decommissioned").asBoolean()
              ? "decommissioned"
              : node.getValue().path("adminState").asText();
      listing.add(leftOut(node.getKey(), node.getValue(), NodeState.ofDead(state)));
    }
  }

  /** Parses the JSON inside the field's string; empty if that is broken. */
  private static Optional<JsonNode> nodesIn(JsonNode field) {
    try {
      return Optional.of(field.isTextual() ? Json.parse(field.asText()) : field);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static JsonNode bean(String fileName, String text) throws InputException {
    int beans = text.indexOf("\"beans\"");
    Matcher first = START.matcher(text);
    int start =
        Math.max(0, beans >= 0 ? text.lastIndexOf('{', beans) : first.find() ? first.start() : 0);
    JsonNode bean;
    try {
      bean = Json.parse(text.substring(start)).findParent(LIVE_NODES);
    } catch (IOException e) {
      throw new InputException(
          fileName,
          CharMatcher.is('\n').countIn(text.substring(0, start)) + lineOf(e),
          "the JSON is cut or broken here");
    }
    if (bean == null) {
      throw new InputException(
          fileName,
          "has no LiveNodes; save the NameNode's"
              + " /jmx?qry=Hadoop:service=NameNode,name=NameNodeInfo");
    }
    return bean;
  }

  private static long lineOf(IOException failure) {
    return failure instanceof JsonProcessingException
            && ((JsonProcessingException) failure).getLocation() != null
        ? ((JsonProcessingException) failure).getLocation().getLineNr()
        : 1;
  }

  private static ClusterNode leftOut(String name, JsonNode node, NodeState state) {
    long used = SavedReport.bytes(node.path(usedField(node)).asText()).orElse(0);
    return named(name, node, state, Disk.total(0, used, 0));
  }

  private static ClusterNode inService(String fileName, String name, JsonNode node)
      throws InputException {
    Disk total =
        Disk.total(
            bytes(fileName, name, node, "capacity"),
            bytes(fileName, name, node, usedField(node)),
            bytes(fileName, name, node, "remaining"));
    return named(name, node, NodeState.IN_SERVICE, total).onRack(node.path("location").asText());
  }

  private static String usedField(JsonNode node) {
    return node.has("used") ? "used" : "usedSpace";
  }

  private static ClusterNode named(String name, JsonNode node, NodeState state, Disk total) {
    // Old releases give the host name without a port.
    Optional<HostAndPort> named = SavedReport.address(name);
    String host = named.map(HostAndPort::getHost).orElse(name);
    Optional<HostAndPort> transfer = SavedReport.address(node.path("xferaddr").asText());
    int port = (transfer.isPresent() ? transfer : named).map(HostAndPort::getPort).orElse(0);
    return ClusterNode.named(
        host, transfer.map(HostAndPort::getHost).orElse(host), port, state, total);
  }

  private static long bytes(String fileName, String name, JsonNode node, String field)
      throws InputException {
    return SavedReport.bytes(node.path(field).asText())
        .orElseThrow(
            () ->
                new InputException(
                    fileName,
                    "the DataNode "
                        + quote(name)
                        + " has no whole number of bytes as "
                        + quote(field)));
  }
}
