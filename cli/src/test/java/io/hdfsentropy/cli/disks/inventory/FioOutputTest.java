package io.hdfsentropy.cli.disks.inventory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.support.io.InputException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FioOutputTest {
  private final List<String> notes = new ArrayList<>();
  private final HostInventory host = new HostInventory(LocalDate.of(2026, 3, 24), notes::add);

  @Test
  void addsUpFilesAndTheJobsOfAGroup() throws Exception {
    add("fio: a warning\n" + run("/dev/sda", job(0, "read", 100), job(0, "read", 50)));
    add(run("/dev/sdb", job(0, "read", 200)));

    assertThat(host.bytesPerSecond()).hasValue(350e6);
    assertThat(notes).isEmpty();
  }

  @Test
  void takesTheFastestOfSeparateGroupsOfSequentialReads() throws Exception {
    add(run("/dev/sda", job(0, "read", 100), job(1, "read", 150), job(2, "randread", 900)));

    assertThat(host.bytesPerSecond()).hasValue(150e6);
    assertThat(notes).singleElement().asString().contains("2 separate groups");
  }

  @Test
  void takesTheLastOfARunsInterimReports() throws Exception {
    add(report(0, 500, 0, 500) + report(170, 1000, 0, 1000) + report(300, 2000, 0, 2000));

    assertThat(host.bytesPerSecond()).hasValue(150e6);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1000, 10000, 0, 0, 150e6", // as many bytes
    "500, 5000, 0, 0, 150e6", // as much time
    "2000, 5000, 0, 0, 300e6",
    "1000, 5000, 0, 0, 200e6",
    "2400, 6000, 2, 0, 300e6", // more of both, but another start
    "2400, 6000, 0, 11500, 300e6" // more of both, but begun after the first report
  })
  void averagesSeparateRunsOfOneJob(long megabytes, long millis, long start, long time, double rate)
      throws Exception {
    add(report(1000, 5000, 1, 5000) + report(megabytes, millis, start, time));

    assertThat(host.bytesPerSecond()).hasValue(rate);
    assertThat(notes).singleElement().asString().contains("trials of one disk");
  }

  @Test
  void knowsADiskByItsDeviceWhateverThePath() throws Exception {
    add(onDevice("sda", run("/data/a", job(0, "read", 100))));
    add(onDevice("sda", run("/data/b", job(0, "read", 120))));
    add(onDevice("sdb", run("testfile", job(0, "read", 200))));
    add(onDevice("sdc", run("testfile", job(0, "read", 300))));

    assertThat(host.bytesPerSecond()).hasValue(610e6);
  }

  @ParameterizedTest
  @CsvSource({"1.json, 2.json, 150e6", "sda.json, sdb.json, 300e6", "data1/a, data2/a, 300e6"})
  void oneCommandReadsOneDiskUnlessTheFilesAreNamedAfterTwo(String one, String other, double rate)
      throws Exception {
    host.add(one, run("testfile", job(0, "read", 100)).getBytes(UTF_8));
    host.add(other, run("testfile", job(0, "read", 200)).getBytes(UTF_8));

    assertThat(host.bytesPerSecond()).hasValue(rate);
    assertThat(notes).singleElement().asString().contains("names no disk");
  }

  @Test
  void countsThePathsThatWereRead() throws Exception {
    add(run("/dev/sda:/dev/disk/by-path/pci-0\\\\:1", job(0, "read", 100), job(0, "read", 100)));
    add(run("testfile", job(0, "read", 100)));

    assertThat(host.rateResults()).isEqualTo(2);
    assertThat(host.measuredTargets()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100", "1", "50,0"})
  void refusesPartlyRandomReads(String share) {
    assertThatThrownBy(() -> add(readWith("percentage_random", share)))
        .hasMessageContaining("random I/O");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bs|4k|1",
        "bs|4096|1",
        "blocksize|64KiB|1",
        "bs|4k,1m|1",
        "bs|128k|0",
        "bs|1M,4k|0",
        "percentage_random|0|0",
        "percentage_random|0,100|0"
      })
  void notesOnlySmallRequests(String option, String value, int expected) throws Exception {
    add(readWith(option, value));

    assertThat(notes).hasSize(expected).allMatch(note -> note.contains("small requests"));
  }

  @Test
  void notesSmallRequestsThatNoOptionShows() throws Exception {
    add(
        run("/dev/sda", job(0, "read", 100))
            .replace("\"bw_bytes\"", "\"iops\": 24414, \"bw_bytes\""));

    assertThat(notes).singleElement().asString().contains("small requests");
  }

  @Test
  void readsAVersionThatListsNoOptions() throws Exception {
    add(
        """
        {"fio version": "fio-2.1", "jobs": [
          {"jobname": "large", "groupid": 0, "read": {"bw": 102400, "iops": 100}},
          {"jobname": "small", "groupid": 1, "read": {"bw": 400000, "iops": 100000}},
          {"jobname": "random", "groupid": 2, "read": {"bw": 204800, "iops": 200}}]}
        """);

    assertThat(host.bytesPerSecond()).hasValue(102400 * 1024);
  }

  @Test
  void notesARepeatedTargetAndThePageCache() throws Exception {
    add(run("/dev/sda", job(0, "read", 100)));
    add(run("/dev/sda", job(0, "read", 100)).replace("\"direct\": \"1\"", "\"direct\": \"0\""));

    assertThat(notes)
        .satisfiesExactly(
            note -> assertThat(note).contains("page cache"),
            note -> assertThat(note).contains("\"/dev/sda\" as another result"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"randread", "randrw", "rw", "write", "read:4k"})
  void refusesAnyOtherPattern(String pattern) {
    assertThatThrownBy(() -> add(run("/dev/sda", job(0, pattern, 100))))
        .hasMessageStartingWith("\"fio.json\": has no sequential read");
  }

  @Test
  void refusesAFailedJobAnImplausibleRateAndAnErrorMessage() {
    String failed = run("/dev/sda", job(0, "read", 100)).replace("\"error\": 0", "\"error\": 5");

    assertThatThrownBy(() -> add(failed)).hasMessageContaining("failed with error 5");
    assertThatThrownBy(() -> add(run("/dev/sda", job(0, "read", 2_000_000))))
        .hasMessageContaining("implausible rate");
    assertThatThrownBy(() -> add("fio: failed to load engine\n"))
        .hasMessageContaining("failed to load engine");
  }

  private void add(String output) throws InputException {
    host.add("fio.json", output.getBytes(UTF_8));
  }

  private static String onDevice(String name, String run) {
    return run.replace("\"jobs\"", "\"disk_util\": [{\"name\": \"" + name + "\"}], \"jobs\"");
  }

  private static String readWith(String option, String value) {
    return run("/dev/sda", job(0, "read", 100))
        .replace("\"direct\"", "\"%s\": \"%s\", \"direct\"".formatted(option, value));
  }

  private static String report(long megabytes, long millis, long start, long time) {
    return """
    {"timestamp_ms": %s, "jobs": [{"jobname": "job", "job_start": %s,
     "job options": {"filename": "testfile", "direct": "1"},
     "read": {"io_bytes": %s, "runtime": %s, "bw_bytes": %s}}]}
    """
        .formatted(time, start, megabytes * 1_000_000, millis, megabytes * 1_000_000_000 / millis);
  }

  private static String run(String target, String... jobs) {
    return """
    {"fio version": "fio-3.36",
     "global options": {"filename": "%s", "direct": "1", "rw": "randread"}, "jobs": [%s]}
    """
        .formatted(target, String.join(",", jobs));
  }

  private static String job(int group, String pattern, long megabytesPerSecond) {
    return """
    {"jobname": "job", "groupid": %s, "error": 0, "job options": {"rw": "%s"},
     "read": {"bw_bytes": %s}}
    """
        .formatted(group, pattern, megabytesPerSecond * 1_000_000);
  }
}
