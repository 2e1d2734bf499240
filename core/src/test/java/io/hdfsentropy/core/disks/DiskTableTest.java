package io.hdfsentropy.core.disks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskTableTest {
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
    assertThat(
            table(row + ",5")
                .describe(List.of(NodeAddress.of(host, ip, 9866)), "DISK", TODAY)
                .isPresent())
        .isEqualTo(matches);
  }

  @Test
  void exactEntryBeatsAGlobAndTheFirstGlobWins() throws Exception {
    DiskTable table = table("d*,1", "dn*,2", "*,3", "dn1,4", "dn1:1,5");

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
    DiskTable table = table("dn1,1", "dn1,2,,ssd", "dn2,3,,SSD", "*,4");

    assertThat(rates(table, "SSD", node("dn1", 1), node("dn2", 1))).containsExactly(2.0, 3.0);
    assertThat(rates(table, "DISK", node("dn1", 1), node("dn2", 1))).containsExactly(1.0, 4.0);
  }

  @Test
  void unmatchedNodeGetsTheMediansOfTheMatchedNodes() throws Exception {
    DiskTable table = table("a*,1,500", "b,8,100", "unused,1000,9");

    List<DiskSpec> disks =
        table
            .describe(
                List.of(node("a1", 1), node("a2", 1), node("b", 1), node("c", 1)), "DISK", TODAY)
            .orElseThrow();

    assertThat(disks).extracting(DiskSpec::assumed).containsExactly(false, false, false, true);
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
    NodeAddress node = node(registered, 9866);

    assertThat(table(host + ",1").rowFor(node, "DISK").isPresent()).isEqualTo(matches);
    assertThat(NodeAddress.matcher(host).test(node)).isEqualTo(matches);
  }

  @Test
  void warmedTableAnswersFromItsOwnRows() throws Exception {
    DiskTable previous = table("dn*,1");
    assertThat(rates(previous, "DISK", node("dn1", 1))).containsExactly(1.0);
    DiskTable next = table("dn*,2");

    next.warmFrom(previous);

    assertThat(rates(next, "DISK", node("dn1", 1))).containsExactly(2.0);
  }

  private static NodeAddress node(String host, int port) {
    return NodeAddress.of(host, "192.0.2.1", port);
  }

  private static List<Double> rates(DiskTable table, String type, NodeAddress... nodes) {
    return table.describe(List.of(nodes), type, TODAY).orElseThrow().stream()
        .map(disks -> disks.bytesPerSecond() / 1e6)
        .toList();
  }

  private static DiskTable table(String... rows) throws DisksFileException {
    String text = "host,rate_mb_per_s,power_on_hours,storage_type\n" + String.join("\n", rows);
    return DisksFile.parse("disks.csv", text.getBytes(UTF_8));
  }
}
