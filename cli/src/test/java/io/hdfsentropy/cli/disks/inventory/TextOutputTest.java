package io.hdfsentropy.cli.disks.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.support.io.InputException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TextOutputTest {
  private static final double MIB = 1 << 20;
  private static final String DD_RESULT =
      """
      1000+0 records in
      1000+0 records out
      1000000000 bytes (1.0 GB, 954 MiB) copied, 5.0 s, 200 MB/s
      """;

  private final List<String> notes = new ArrayList<>();
  private final HostInventory host = new HostInventory(LocalDate.of(2026, 3, 24), notes::add);

  static Stream<Arguments> rates() {
    return Stream.of(
        Arguments.of("fio", fio("read", "sda", 100), 100 * MIB),
        Arguments.of("fio's jobs", fio("read", "sda", 100, 50), 150 * MIB),
        Arguments.of("fio's trials", fio("read", "sda", 100) + fio("read", "sda", 200), 150 * MIB),
        Arguments.of("fio's disks", fio("read", "sda", 100) + fio("read", "sdb", 200), 300 * MIB),
        Arguments.of(
            "fio among other tests",
            fio("randread", "sda", 900) + fio("read", "sda", 100) + fio("write", "sda", 70),
            100 * MIB),
        Arguments.of(
            "fio's interim reports", fio("read", "sda", 900) + fioResults("sda", 100), 100 * MIB),
        Arguments.of("fio without its head", fioResults("sda", 100), 100 * MIB),
        Arguments.of(
            "fio 2",
            """
            a: (g=0): rw=read, bs=1M-1M/1M-1M/1M-1M, ioengine=libaio, iodepth=1
            a: (groupid=0, jobs=1): err= 0: pid=7: Sat Mar 14 09:30:00 2026
              read : io=1000.0MB, bw=102400KB/s, iops=100 , runt= 10000msec
            """,
            100 * MIB),
        Arguments.of("hdparm", hdparm("sda", "100.00 MB"), 100 * MIB),
        Arguments.of("hdparm on a slow disk", hdparm("sda", "512,00 kB"), MIB / 2),
        Arguments.of(
            "hdparm's trials and disks",
            hdparm("sda", "100.00 MB") + hdparm("sda1", "120.00 MB") + hdparm("sdb", "50.00 MB"),
            160 * MIB),
        Arguments.of(
            "two tools on one disk",
            hdparm("sda", "100.00 MB") + fio("read", "sda", 200),
            150 * MIB),
        Arguments.of("dd", DD_RESULT, 200e6),
        Arguments.of("dd with a decimal comma", DD_RESULT.replace("5.0 s", "2,5 s"), 400e6),
        Arguments.of(
            "dd with progress",
            "900000000 bytes (900 MB) copied, 1.0 s, 900 MB/s\r" + DD_RESULT,
            200e6),
        Arguments.of(
            "BSD's dd",
            "1000000000 bytes transferred in 4.000000 secs (250000000 bytes/sec)",
            250e6),
        Arguments.of("dd's trials", DD_RESULT + DD_RESULT.replace("5.0 s", "10.0 s"), 150e6),
        Arguments.of("dd's disks", dd("/dev/sda") + DD_RESULT + dd("/dev/sdb") + DD_RESULT, 400e6),
        Arguments.of("dd in a loop over disks", dd("/dev/$d") + DD_RESULT + DD_RESULT, 400e6),
        Arguments.of(
            "dd after a write",
            "$ dd if=/dev/zero of=/data/f\n"
                + DD_RESULT.replace("5.0 s", "9.0 s")
                + dd("/data/f")
                + DD_RESULT,
            200e6),
        Arguments.of(
            "dd from the cache and from the disk",
            "$ dd if=/data/f of=/dev/null\n"
                + DD_RESULT.replace("5.0 s", "0.1 s")
                + dd("/data/f")
                + DD_RESULT,
            200e6));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("rates")
  void findsTheRate(String what, String text, double bytesPerSecond) throws Exception {
    add("out.txt", text.indent(2).replace("\n", "\r\n"));

    assertThat(host.bytesPerSecond()).as(what).hasValue(bytesPerSecond);
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of(fio("randread", "sda", 100), "has no sequential read"),
        Arguments.of(
            "b: (g=0): rw=randread, bs=4K-4K\n"
                + fio("read", "sda", 100).replace("jobs=1", "jobs=2"),
            "has no sequential read"),
        Arguments.of(fio("read", "sda", 100).replace("err= 0", "err= 5"), "failed with error 5"),
        Arguments.of(
            " Timing cached reads: 9000 MB in 2.00 seconds = 4500.00 MB/sec", "measure memory"),
        Arguments.of("$ dd if=/dev/zero of=/data/f bs=1M\n" + DD_RESULT, "no plain read"),
        Arguments.of("0 bytes copied, 0.0 s, 0 B/s", "implausible rate"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("refusals")
  void refusesWhatIsNoSequentialReadOfADisk(String text, String cause) {
    assertThatThrownBy(() -> add("out.txt", text)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"a.txt, b.txt, 400e6", "sda-run1.txt, sda-run2.txt, 200e6"})
  void bareResultsOfDdAreToldApartByTheirFiles(String one, String other, double rate)
      throws Exception {
    add(one, DD_RESULT);
    add(other, DD_RESULT);

    assertThat(host.bytesPerSecond()).hasValue(rate);
    assertThat(String.join("\n", notes)).contains("taken for a read", "names no disk");
  }

  @Test
  void readsTheHoursOfNvmeSmartLog() throws Exception {
    String log =
        """
        Smart Log for NVME device:nvme%d namespace-id:ffffffff
        power_cycles\t: 9
        power_on_hours\t\t: %s
        """;
    add("text", log.formatted(0, "1,000") + log.formatted(1, "2000"));
    add("json", "{\"critical_warning\": 0, \"power_on_hours\": 3000}");
    add("json of version 2", "{\n  \"critical_warning\":0,\n  \"power_on_hours\":\"6,000\"\n}");

    assertThat(host.disksWithHours()).isEqualTo(4);
    assertThat(host.powerOnHours()).hasValue(3000);
  }

  private void add(String name, String text) throws InputException {
    host.add(name, text.getBytes(UTF_8));
  }

  private static String dd(String input) {
    return "$ sudo dd if=" + input + " of=/dev/null bs=1M iflag=direct\n";
  }

  private static String hdparm(String device, String rate) {
    return """

    /dev/%s:
     Timing cached reads:   9000 MB in  2.00 seconds = 4500.00 MB/sec
     Timing buffered disk reads: 300 MB in  3.00 seconds = %s/sec
    """
        .formatted(device, rate);
  }

  private static String fio(String pattern, String device, int... mibPerSecond) {
    return "a: (g=0): rw=%s, bs=(R) 1024KiB-1024KiB, ioengine=libaio\nfio-3.36\n".formatted(pattern)
        + fioResults(device, mibPerSecond);
  }

  private static String fioResults(String device, int... mibPerSecond) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < mibPerSecond.length; i++) {
      text.append(
          """
          a: (groupid=0, jobs=1): err= 0: pid=%d: Sat Mar 14 09:30:00 2026
            read: IOPS=%d, BW=%<dMiB/s (105MB/s)(1000MiB/10000msec)
             bw (  KiB/s): min=1, max=2, per=100.00%%, avg=1.5
          """
              .formatted(70 + i, mibPerSecond[i]));
    }
    return text
        + """
        Run status group 0 (all jobs):
           READ: bw=100MiB/s (105MB/s), io=1000MiB (1049MB), run=10000-10000msec
        Disk stats (read/write):
          %s: ios=1000/0, merge=0/0, util=99.00%%
        """
            .formatted(device);
  }
}
