package io.hdfsentropy.support.disks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.rates.RateSnapshot;
import io.hdfsentropy.core.rates.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowMatchingTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 3, 24);

  @ParameterizedTest
  @CsvSource({
    "DN7.Example.com, dn7.example.COM, 192.0.2.7, true",
    "dn7, dn7.example.com, 192.0.2.7, true",
    "dn7.example.com, dn7, 192.0.2.7, true",
    "dn7.example.org, dn7.example.com, 192.0.2.7, false",
    "dn7, dn70, 192.0.2.7, false",
    "192.0.2.7, dn7, 192.0.2.7, true",
    "192, 192.0.2.7, 192.0.2.7, false",
    "192.0.2.*, dn7, 192.0.2.7, true",
    "2001:DB8::7, dn7, 2001:db8:0:0:0:0:0:7, true",
    "[2001:db8::7]:9866, dn7, [2001:db8:0:0:0:0:0:7%eth9], true",
    "[2001:db8::7]:9867, dn7, 2001:db8::7, false",
    "2001:db8::*, dn7, 2001:db8:0:0:0:0:0:7, true",
    "dn7:9866, dn7.example.com, 192.0.2.7, true",
    "dn7:9867, dn7, 192.0.2.7, false",
    "dn?, dn7.example.com, 192.0.2.7, true",
    "dn*:9867, dn7, 192.0.2.7, false",
    "old-*.example.com, new-1.example.com, 192.0.2.7, false"
  })
  void matchesNamesAddressesPortsAndGlobs(String row, String host, String ip, boolean matches)
      throws Exception {
    assertThat(table(row + ",5").rowFor(NodeAddress.of(host, ip, 9866), "DISK").isPresent())
        .isEqualTo(matches);
  }

  @Test
  void exactEntryBeatsAGlobAndTheFirstGlobWins() throws Exception {
    RateTable table = table("d*,1", "dn*,2", "*,3", "dn1,4", "dn1:1,5");

    assertThat(rates(table, "DISK", node("dn1", 1), node("dn1", 2), node("dn2", 1), node("x", 1)))
        .containsExactly(5.0, 4.0, 1.0, 3.0);
  }

  @Test
  void shortNameThatTwoDomainsShareMatchesNeither() throws Exception {
    assertThat(rates(table("dn1.east,1", "dn1.west,2", "*,3"), "DISK", node("dn1", 1)))
        .containsExactly(3.0);
  }

  @Test
  void rowWithAStorageTypeCoversOnlyThatType() throws Exception {
    RateTable table = table("dn1,1", "dn1,2,,ssd", "dn2,3,,SSD", "*,4");

    assertThat(rates(table, "SSD", node("dn1", 1), node("dn2", 1))).containsExactly(2.0, 3.0);
    assertThat(rates(table, "DISK", node("dn1", 1), node("dn2", 1))).containsExactly(1.0, 4.0);
  }

  @Test
  void unmatchedNodeGetsTheMediansOfTheMatchedNodes() throws Exception {
    RateTable table = table("a*,1,500", "b,8,100", "unused,1000,9");

    List<NodeRate> disks =
        describe(table, "DISK", node("a1", 1), node("a2", 1), node("b", 1), node("c", 1));
    assertThat(disks).extracting(NodeRate::isAssumed).containsExactly(false, false, false, true);
    assertThat(disks.get(3).bytesPerSecond()).isEqualTo(1e6);
    assertThat(disks.get(3).powerOnHours()).isEqualTo(500);
  }

  @ParameterizedTest
  @CsvSource({
    "dn7.example.com, dn7, true",
    "dn7.example.com:9866, dn7, true",
    "dn7.example.com:9867, dn7, false",
    "dn7:9866, dn7.example.com, true",
    "dn7.example.org, dn7.example.com, false",
    "dn7.*, dn7, false"
  })
  void hostOnTheCommandLineMatchesAsItsRowWould(String host, String registered, boolean matches)
      throws Exception {
    NodeAddress node = node(registered, 9866).address();

    assertThat(table(host + ",1").rowFor(node, "DISK").isPresent()).isEqualTo(matches);
    assertThat(HostPattern.parse(host).matches(node)).isEqualTo(matches);
  }

  @Test
  void warmedTableAnswersFromItsOwnRows() throws Exception {
    RateTable previous = table("dn*,1");
    assertThat(rates(previous, "DISK", node("dn1", 1))).containsExactly(1.0);
    RateTable next = RateSnapshot.EMPTY.next(previous).next(table("dn*,2")).disksFile;

    assertThat(rates(next, "DISK", node("dn1", 1))).containsExactly(2.0);
  }

  private static ClusterNode node(String host, int port) {
    return ClusterNode.named(host, "192.0.2.1", port, NodeState.IN_SERVICE, Disk.total(1, 0, 1));
  }

  private static List<Double> rates(RateTable table, String type, ClusterNode... nodes) {
    return describe(table, type, nodes).stream().map(rate -> rate.bytesPerSecond() / 1e6).toList();
  }

  private static List<NodeRate> describe(RateTable table, String type, ClusterNode... nodes) {
    List<ClusterNode> typed =
        Stream.of(nodes)
            .map(node -> node.with(node.state(), List.of(Disk.of("", type, 1, 0, 1))))
            .toList();
    return RateSnapshot.EMPTY.next(table).storagesByType(typed, 1, TODAY).get(type).stream()
        .map(NodeStorage::rate)
        .toList();
  }

  private static RateTable table(String... rows) throws DisksFileException {
    String text = "host,rate_mb_per_s,power_on_hours,storage_type\n" + String.join("\n", rows);
    return DisksFile.parse("disks.csv", text.getBytes(UTF_8));
  }
}
