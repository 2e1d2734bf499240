package io.hdfsentropy.cli.nodes;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.net.HostAndPort;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.support.io.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines on one DataNode in the text of {@code hdfs dfsadmin -report}. */
final class DfsadminEntry {
  private static final String HOST = "hostname";
  private static final String RACK = "rack";
  private static final String STATUS = "decommission status";
  private static final String CAPACITY = "configured capacity";
  private static final String USED = "dfs used";
  private static final String REMAINING = "dfs remaining";
  private static final String CONTACT = "last contact";
  private static final ImmutableSet<String> FIELDS =
      ImmutableSet.of(HOST, RACK, STATUS, CAPACITY, USED, REMAINING, CONTACT);
  private static final Pattern DNS_NAME = Pattern.compile("\\S+ \\((\\S+)\\)");

  /** A value, and the line that it stands on. */
  private static final class Field {
    final String value;
    final long line;

    Field(String value, long line) {
      this.value = value;
      this.line = line;
    }

    String firstWord() {
      return Splitter.on(CharMatcher.whitespace()).split(value).iterator().next();
    }
  }

  private final String fileName;
  private final Field name;
  private final Map<String, Field> fields = new HashMap<>();

  DfsadminEntry(String fileName, String name, long line) {
    this.fileName = fileName;
    this.name = new Field(name, line);
  }

  /** The address and port. */
  String name() {
    return name.firstWord();
  }

  /** Keeps a key's first value, since a second is from the head of a report that follows. */
  void add(String lowerCaseKey, String value, long line) {
    if (FIELDS.contains(lowerCaseKey)) {
      fields.putIfAbsent(lowerCaseKey, new Field(value, line));
    }
  }

  ClusterNode asLive() throws InputException {
    Field status = required(STATUS);
    NodeState state = NodeState.ofLive(status.value);
    if (state == NodeState.UNKNOWN_STATE) {
      throw new InputException(fileName, status.line, "unknown status " + quote(status.value));
    }
    return state == NodeState.IN_SERVICE ? inService() : leftOut(state);
  }

  ClusterNode asDead() {
    return leftOut(NodeState.ofDead(optional(STATUS).value));
  }

  /** Accepts missing fields, since no target depends on a node that is left out. */
  private ClusterNode leftOut(NodeState state) {
    Optional<HostAndPort> address = SavedReport.address(name());
    String ipAddress = address.map(HostAndPort::getHost).orElse(name());
    return ClusterNode.named(
        hostOr(ipAddress),
        ipAddress,
        address.map(HostAndPort::getPort).orElse(0),
        state,
        Disk.total(0, SavedReport.bytes(optional(USED).firstWord()).orElse(0), 0));
  }

  /** What dfsadmin found for the address, which need not be the name that the node registered. */
  Optional<String> dnsName() {
    Matcher both = DNS_NAME.matcher(name.value);
    return both.matches() ? Optional.of(both.group(1)) : Optional.empty();
  }

  String lastContact() {
    return optional(CONTACT).value;
  }

  private ClusterNode inService() throws InputException {
    HostAndPort address =
        SavedReport.address(name())
            .orElseThrow(
                () ->
                    new InputException(
                        fileName, name.line, quote(name.value) + " is not ADDRESS:PORT"));
    Disk total = Disk.total(bytes(CAPACITY), bytes(USED), bytes(REMAINING));
    // The report names no rack for a node on the default one.
    String rack = optional(RACK).value;
    return ClusterNode.named(
            hostOr(address.getHost()),
            address.getHost(),
            address.getPort(),
            NodeState.IN_SERVICE,
            total)
        .onRack(rack.isEmpty() ? "/default-rack" : rack);
  }

  /** Requires the rounded size that Hadoop adds in brackets, or the line may have been cut. */
  private long bytes(String key) throws InputException {
    Field field = required(key);
    OptionalLong bytes = SavedReport.bytes(field.firstWord());
    if (!bytes.isPresent() || !field.value.startsWith(field.firstWord() + " (")) {
      throw new InputException(
          fileName,
          field.line,
          key
              + " "
              + quote(field.value)
              + " is not a whole number of bytes and a size in brackets");
    }
    return bytes.getAsLong();
  }

  private String hostOr(String address) {
    Field host = optional(HOST);
    return host.value.isEmpty() ? address : host.firstWord();
  }

  private Field optional(String key) {
    return fields.getOrDefault(key, new Field("", name.line));
  }

  private Field required(String key) throws InputException {
    Field field = fields.get(key);
    if (field == null) {
      throw new InputException(
          fileName, name.line, "the DataNode " + quote(name()) + " has no line " + quote(key));
    }
    return field;
  }
}
