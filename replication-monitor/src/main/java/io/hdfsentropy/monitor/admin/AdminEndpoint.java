package io.hdfsentropy.monitor.admin;

import static io.hdfsentropy.core.text.UserText.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.Installation;
import io.hdfsentropy.support.io.Json;
import io.hdfsentropy.support.settings.Part;
import java.io.IOException;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.namenode.EntropyNamesystemBridge;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.ipc.RefreshHandler;
import org.apache.hadoop.ipc.RefreshRegistry;
import org.apache.hadoop.ipc.RefreshResponse;
import org.apache.hadoop.ipc.Server;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes an operator's commands on the NameNode's own RPC port, with its authentication. */
public final class AdminEndpoint implements RefreshHandler {
  private static final Logger LOG = LoggerFactory.getLogger(AdminEndpoint.class);

  private final NameNode nameNode;
  private final Configuration conf;
  private final MonitorState state;
  private final Installation installation = new Installation();

  private AdminEndpoint(NameNode nameNode, Configuration conf, MonitorState state) {
    this.nameNode = nameNode;
    this.conf = conf;
    this.state = state;
  }

  public static AdminEndpoint register(NameNode nameNode, Configuration conf, MonitorState state) {
    AdminEndpoint endpoint = new AdminEndpoint(nameNode, conf, state);
    RefreshRegistry.defaultRegistry().register(AdminProtocol.IDENTIFIER, endpoint);
    return endpoint;
  }

  public void unregister() {
    RefreshRegistry.defaultRegistry().unregister(AdminProtocol.IDENTIFIER, this);
  }

  @Override
  public RefreshResponse handleRefresh(String identifier, String[] args) {
    if (!isCalledOnThisNameNode()) {
      return new RefreshResponse(AdminProtocol.OK, "");
    }
    try {
      return new UnloggedResponse(answer(ImmutableList.copyOf(args)));
    } catch (IOException e) {
      return new RefreshResponse(
          AdminProtocol.FAILED, UserText.oneLine(String.valueOf(e.getMessage())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new RefreshResponse(AdminProtocol.FAILED, "The NameNode is stopping");
    }
  }

  private JsonNode answer(List<String> command) throws IOException, InterruptedException {
    if (command.equals(AdminProtocol.STATUS)) {
      return StatusReport.of(nameNode, state);
    }
    if (command.equals(AdminProtocol.INSTALLATION)) {
      return installation.describe(
          conf, state.rates.current().disksFile, state.rates.disksFile.problem());
    }
    if (command.equals(AdminProtocol.DISKS)) {
      EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyDisks");
      return state.reports.measurements().toJson().put("haState", nameNode.getState());
    }
    if (command.equals(AdminProtocol.STREAMS)) {
      return streams();
    }
    if (command.equals(AdminProtocol.MAKING_ROOM)) {
      return hearFromTheBalancer(state.balancer::noteMakingRoom);
    }
    if (command.equals(AdminProtocol.OUT_OF_OLD_DATA)) {
      return hearFromTheBalancer(state.balancer::noteOutOfOldData);
    }
    if (!command.isEmpty() && command.get(0).equals(AdminProtocol.KEPT_BLOCKS)) {
      EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyKeptBlocks");
      return KeptBlocksReport.of(nameNode.getNamesystem(), command.subList(1, command.size()))
          .put("haState", nameNode.getState());
    }
    for (Part part : Part.OF_A_NAMENODE) {
      if (command.equals(ImmutableList.of(Figures.word(part), AdminProtocol.PAUSE))) {
        return setPaused(part, true);
      }
      if (command.equals(ImmutableList.of(Figures.word(part), AdminProtocol.RESUME))) {
        return setPaused(part, false);
      }
    }
    if (command.equals(AdminProtocol.HOT_BLOCKS)) {
      EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyHotBlocks");
      return HotBlocksReport.of(nameNode, state.heat);
    }
    if (!command.isEmpty() && command.get(0).equals(AdminProtocol.DISK_BLOCKS)) {
      EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyDiskBlocks");
      return DiskBlocksReport.of(
              nameNode.getNamesystem(),
              state.rates.measurements,
              command.subList(1, command.size()))
          .toJson()
          .put("haState", nameNode.getState());
    }
    Integer count = command.size() == 2 ? Ints.tryParse(command.get(1)) : null;
    if (count != null
        && count > 0
        && count <= AdminProtocol.MAX_HOT_FILES
        && command.get(0).equals(AdminProtocol.HOT)) {
      return hottest(count);
    }
    throw new IOException(AdminProtocol.UNKNOWN_COMMAND + quote(String.join(" ", command)));
  }

  private JsonNode hearFromTheBalancer(LongConsumer note) throws IOException {
    EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyBalancer");
    note.accept(Time.monotonicNow());
    return Json.object();
  }

  /** The streams at work on each node whose load is known. */
  private JsonNode streams() throws IOException {
    EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyStreams");
    ObjectNode answer = Json.object().put("haState", nameNode.getState());
    ObjectNode nodes = answer.putObject("nodes");
    state
        .loads()
        .forEach(
            (id, load) -> load.streamsOfClients().ifPresent(streams -> nodes.put(id, streams)));
    return answer;
  }

  private JsonNode hottest(int count) throws IOException, InterruptedException {
    EntropyNamesystemBridge.checkSuperuser(nameNode.getNamesystem(), "entropyHot");
    ObjectNode answer = Json.object().put("haState", nameNode.getState());
    ArrayNode files = answer.putArray("files");
    state.heat.forHottest(
        count,
        (file, heat) -> files.addObject().put("path", file.getFullPathName()).put("heat", heat));
    return answer;
  }

  private JsonNode setPaused(Part part, boolean paused) throws IOException {
    EntropyNamesystemBridge.checkSuperuser(
        nameNode.getNamesystem(), "entropy" + Figures.camelCase(part));
    state.parts.setPaused(part, paused);
    LOG.info(
        "{} has {} {}",
        quote(NameNode.getRemoteUser().getUserName()),
        paused ? "paused" : "resumed",
        Figures.word(part));
    return Json.object().put("paused", paused);
  }

  /** Hadoop's registry is JVM-wide, and calls the handlers of all NameNodes in the JVM. */
  private boolean isCalledOnThisNameNode() {
    Server server = Server.get();
    return server != null
        && Stream.of(nameNode.getNameNodeAddress(), nameNode.getServiceRpcAddress())
            .anyMatch(address -> address.getPort() == server.getPort());
  }

  /** Keeps paths out of Hadoop's log: it logs each answer before it sets the sender's name. */
  private static final class UnloggedResponse extends RefreshResponse {
    private final JsonNode answer;

    UnloggedResponse(JsonNode answer) {
      super(AdminProtocol.OK, "(not logged)");
      this.answer = answer;
    }

    @Override
    public void setSenderName(String name) {
      super.setSenderName(name);
      setMessage(answer.toString());
    }
  }
}
