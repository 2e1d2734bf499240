package io.hdfsentropy.datanode.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.gauges.DiskCounters;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KernelFilesTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path sys;

  @Test
  void countersOfAnArraysDisksAreSummedAndTheirBusyTimeAveraged() throws Exception {
    write(
        "class/block/sda/stat",
        "     100    5  2000   300    10    1   400    50    2  1000  350\n");
    write("class/block/sdb/stat", "100 5 2000 300 10 1 400 50 1 3000 350 3 0 0 0 7 9\n");

    assertThat(new DiskStats(sys).read(Set.of("sda", "sdb")))
        .isEqualTo(DiskCounters.of(230, 200, 4000 * 512, 800 * 512, 2, 0.7, 3));
  }

  @Test
  void fileThatIsNoStatisticsIsNamed() throws Exception {
    write("class/block/sda/stat", "1 2 3 4\n");

    assertThatThrownBy(() -> new DiskStats(sys).read(Set.of("sda")))
        .hasMessageContaining("sda/stat is not");
  }

  @Test
  void vlanHasTheSpeedOfTheBondUnderItAndAVirtualLinkHasNone() throws Exception {
    write("class/net/bond0/bonding/mode", "802.3ad 4\n");
    write("class/net/bond0/speed", "50000\n");
    write("class/net/bond0.7/speed", "1\n");
    Files.createSymbolicLink(sys.resolve("class/net/bond0.7/lower_bond0"), Path.of("../bond0"));
    write("class/net/veth0/speed", "10000\n");
    write("class/net/virtio0/device/vendor", "");
    write("class/net/virtio0/speed", "-1\n");

    assertThat(speedOf("bond0.7")).hasValue(6250e6);
    assertThat(List.of(speedOf("veth0"), speedOf("virtio0"), speedOf("absent")))
        .containsOnly(OptionalDouble.empty());
  }

  @Test
  void loadIsWhatWasSentAndALowerSpeedCountsOnlyOnceItHasLasted() throws Exception {
    write("class/net/eth0/device/vendor", "");
    write("class/net/eth0/speed", "10000\n");
    write("class/net/eth0/statistics/tx_bytes", "5\n");
    NetworkLink link = new NetworkLink(sys, "eth0");
    assertThat(link.update(0)).isZero();
    write("class/net/eth0/statistics/tx_bytes", "1250000005\n");
    assertThat(link.update(2 * SECOND)).isEqualTo(0.5);

    write("class/net/eth0/speed", "1000\n");
    IntStream.rangeClosed(1, 90).forEach(minute -> link.update(60 * SECOND * minute));
    assertThat(link.lastingSpeed()).hasValue(1250e6);
    link.update(60 * SECOND * 100);
    assertThat(link.lastingSpeed()).hasValue(125e6);
  }

  private OptionalDouble speedOf(String name) {
    NetworkLink link = new NetworkLink(sys, name);
    link.update(0);
    return link.lastingSpeed();
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(sys.resolve(name).getParent());
    Files.writeString(sys.resolve(name), text);
  }
}
