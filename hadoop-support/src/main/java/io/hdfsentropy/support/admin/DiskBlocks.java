package io.hdfsentropy.support.admin;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.EnumMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.common.collect.Multiset;
import com.google.common.collect.Streams;
import io.hdfsentropy.core.model.Replica;
import io.hdfsentropy.core.moves.LeavingReplica;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;

/** A stretch of the blocks that one NameNode knows on one disk, as it tells the balancer. */
public final class DiskBlocks {
  /** Why a replica is not to be moved. */
  public enum Hindrance {
    /** The block has enough other replicas, or is deleted. */
    AWAITS_DELETION,
    OPEN,
    /** The replica is corrupt, so that only the NameNode's recovery can replace it. */
    CORRUPT
  }

  /** All blocks on the disk; empty until the disk has sent a block report. */
  public final OptionalInt count;

  public final ImmutableList<LeavingReplica> movable;
  public final ImmutableMultiset<Hindrance> hindered;

  /** The block with which the next stretch begins. */
  public final OptionalLong next;

  public DiskBlocks(
      OptionalInt count,
      List<LeavingReplica> movable,
      Multiset<Hindrance> hindered,
      OptionalLong next) {
    this.count = count;
    this.movable = ImmutableList.copyOf(movable);
    this.hindered = ImmutableMultiset.copyOf(hindered);
    this.next = next;
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object();
    count.ifPresent(known -> json.put("count", known));
    next.ifPresent(id -> json.put("next", id));
    hindered.forEachEntry((why, replicas) -> json.put(Figures.word(why), replicas));
    ArrayNode list = json.putArray("movable");
    for (LeavingReplica leaving : movable) {
      Replica replica = leaving.replica();
      ObjectNode entry =
          list.addObject()
              .put("id", replica.groupId())
              .put("stamp", replica.generationStamp())
              .put("bytes", replica.bytes())
              .put("spare", leaving.spareCopies());
      if (replica.isStriped()) {
        entry.put("index", replica.blockId() - replica.groupId());
      }
      replica.holders().forEach(entry.putArray("holders")::add);
      replica.poorSenders().forEach(entry.putArray("poor")::add);
      leaving.unusableHolders().forEach(entry.putArray("unusable")::add);
    }
    return json;
  }

  /** Reads the answer about a disk of this node and type. */
  public static DiskBlocks read(JsonNode json, String nodeId, String storageType) {
    // Without this, each of a disk's many blocks would keep its own copies of the nodes' IDs.
    Interner<String> ids = Interners.newStrongInterner();
    Function<JsonNode, List<String>> nodes =
        list -> Streams.stream(list).map(id -> ids.intern(id.asText())).collect(toImmutableList());
    List<LeavingReplica> movable = new ArrayList<>();
    for (JsonNode entry : json.path("movable")) {
      Replica whole =
          Replica.of(
                  entry.path("id").asLong(),
                  entry.path("stamp").asLong(),
                  entry.path("bytes").asLong(),
                  nodeId,
                  storageType,
                  nodes.apply(entry.path("holders")))
              .withPoorSenders(nodes.apply(entry.path("poor")));
      movable.add(
          LeavingReplica.of(
              entry.has("index")
                  ? whole.internalBlock(entry.path("index").asInt(), whole.bytes())
                  : whole,
              entry.path("spare").asInt(),
              nodes.apply(entry.path("unusable"))));
    }
    Multiset<Hindrance> hindered = EnumMultiset.create(Hindrance.class);
    for (Hindrance why : Hindrance.values()) {
      hindered.setCount(why, json.path(Figures.word(why)).asInt());
    }
    return new DiskBlocks(
        json.has("count") ? OptionalInt.of(json.path("count").asInt()) : OptionalInt.empty(),
        movable,
        hindered,
        json.has("next") ? OptionalLong.of(json.path("next").asLong()) : OptionalLong.empty());
  }
}
