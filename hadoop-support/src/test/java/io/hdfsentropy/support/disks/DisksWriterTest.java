package io.hdfsentropy.support.disks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.rates.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DisksWriterTest {
  @Test
  void writesNoNumberThatCouldBeReadTwoWays() {
    MeasuredRow row =
        MeasuredRow.builder("dn1")
            .bytesPerSecond(OptionalDouble.of(1_234_000))
            .powerOnHours(OptionalDouble.of(1200))
            .build();

    assertThat(DisksWriter.write(List.of(row, MeasuredRow.builder("dn2").build())))
        .isEqualTo("host,rate_mb_per_s,power_on_hours\ndn1,1.23,1200\ndn2,,\n");
  }

  @Test
  void theDisksFileReadsEveryColumnBack() throws Exception {
    LocalDate day = LocalDate.of(2026, 3, 14);
    MeasuredRow row =
        MeasuredRow.builder("dn1")
            .bytesPerSecond(OptionalDouble.of(2400.5e6))
            .powerOnHours(OptionalDouble.of(100))
            .asOf(Optional.of(day))
            .storageType(Optional.of("SSD"))
            .linkBytesPerSecond(OptionalDouble.of(3125e6))
            .build();

    RateTable table = DisksFile.parse("disks.csv", DisksWriter.write(List.of(row)).getBytes(UTF_8));

    NodeAddress node = NodeAddress.of("dn1", "10.0.0.1", 9866);
    assertThat(table.rowFor(node, "SSD").orElseThrow().rateOn(day.plusDays(1)))
        .isEqualTo(
            NodeRate.builder()
                .diskBytesPerSecond(2400.5e6)
                .powerOnHours(124)
                .linkBytesPerSecond(3125e6)
                .build());
    assertThat(table.rowFor(node, "DISK")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dn1.example.com", "10.0.0.7", "2001:db8::7", "[::1]:9866", "dn_1:9866"})
  void acceptsNamesAndAddresses(String host) {
    assertThat(DisksWriter.hostCell(host)).contains(host);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "=a1", "+a", "-a", "@a", "a,b", "a b", "a%,=b", "dn*", "#a", "007", "dn1:x"})
  void refusesWhatIsNoHostOrWouldNotStayText(String host) {
    assertThat(DisksWriter.hostCell(host)).isEmpty();
  }
}
