package io.hdfsentropy.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DisksImportCommandTest {
  private static final String HEADER = "host,rate_mb_per_s,power_on_hours\n";

  @TempDir Path root;

  @Test
  void printsARowForEachHostsFolder() throws Exception {
    write("dn1/a.json", fio("read", 150));
    write("dn1/b.json", fio("read", 250));
    write("dn1/a.txt", "Power On Hours: 1,000");
    write("dn1/smartctl/b.txt", "Power On Hours: 2.001");
    write("dn2/fio/a.json", fio("read", 90));
    write("dn2/.DS_Store", "junk");
    write("disks.csv", "");

    CommandRun run = importing(root);

    assertThat(run.exitCode()).isZero();
    assertThat(run.out()).isEqualTo(HEADER + "dn1,400,1500.5\ndn2,90,\n");
    assertThat(run.err()).contains("dn2 has no power-on hours");
    assertThat(run.readBack("dn1", "DISK").bytesPerSecond()).isEqualTo(400e6);
  }

  @Test
  void averagesTrialsAndAddsDisksWhicheverToolMeasuredThem() throws Exception {
    for (int trial = 1; trial <= 3; trial++) {
      write("dn1/fio/" + trial + ".json", fio("read", 4375));
    }
    write(
        "dn1/hdparm/a.txt",
        "/dev/sda:\n Timing buffered disk reads: 300 MB in 3.00 seconds = 100.00 MB/sec");
    write("dn1/dd/sdb.txt", "1000000000 bytes (1.0 GB, 954 MiB) copied, 5.0 s, 200 MB/s");
    write("dn1/nvme/a.txt", "power_on_hours\t: 1,234");

    assertThat(importing(root).out()).isEqualTo(HEADER + "dn1,4679.86,1234\n");
  }

  @Test
  void aFileDescribesItsFoldersHostUnlessOneIsGiven() throws Exception {
    Path file = write("dn1/a.txt", "Power On Hours: 7");

    assertThat(importing(file).out()).isEqualTo(HEADER + "dn1,,7\n");
    assertThat(importing("--host", "dn9", file).out()).isEqualTo(HEADER + "dn9,,7\n");
    assertThat(importing(file).err()).contains("fill in its rate_mb_per_s");
  }

  @ParameterizedTest
  @CsvSource({"sda,sdb", "disk1,disk2", "vda,nvme0", "xvda,nvme0n1", "fio/sda,sdb/fio"})
  void climbsPastToolsAndDisksWhicheverPathIsGiven(String one, String other) throws Exception {
    Path[] files = {
      write("dn1/" + one + "/a.json", fio("read", 100)),
      write("dn1/" + other + "/a.json", fio("read", 200)),
      write("dn2/" + one + "/a.json", fio("read", 50))
    };
    String rows = HEADER + "dn1,300,\ndn2,50,\n";

    assertThat(importing(root).out()).isEqualTo(rows);
    assertThat(importing((Object[]) files).out()).isEqualTo(rows);
    assertThat(importing(Arrays.stream(files).map(Path::getParent).toArray()).out())
        .isEqualTo(rows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"inventory", "2026-03-14"})
  void takesADisksNameForTheHostWhereNothingAboveItIsOne(String parent) throws Exception {
    write(parent + "/disk1/a.json", fio("read", 100));
    write(parent + "/nvme2/sda/a.json", fio("read", 200));

    assertThat(importing(root).out()).isEqualTo(HEADER + "disk1,100,\nnvme2,200,\n");
  }

  @Test
  void refusesOneToolsOutputForAHostInTwoPlaces() throws Exception {
    write("dn1/ssd/a.json", fio("read", 100));
    write("dn2/ssd/a.json", fio("read", 200));
    write("rack1/dn3/a.txt", "Power On Hours: 7");
    write("rack2/dn3/a.txt", "Power On Hours: 9");

    assertRefused(importing(root), "also has rates in", "also has hours in");
    assertThat(importing("--host", "dn9", root).out()).isEqualTo(HEADER + "dn9,300,8\n");
  }

  @ParameterizedTest
  @CsvSource({"smart,fio,fio", "ages,rates,rates", "sda,sda,sdb"})
  void joinsFoldersThatSortAHostByToolOrDisk(String hours, String one, String other)
      throws Exception {
    write(hours + "/dn1/a.txt", "Power On Hours: 7");
    write(one + "/dn1/a.json", fio("read", 100));
    write(other + "/dn1/b.json", fio("read", 200));

    assertThat(importing(root).out()).isEqualTo(HEADER + "dn1,300,7\n");
  }

  @Test
  void saysWhichFolderEachHostIsNamedAfter() throws Exception {
    write("flat/dn1.json", fio("read", 100));
    write("flat/dn2.json", fio("read", 200));

    assertThat(importing(root).err())
        .contains("# flat has 2 measured rates and 0 disks with hours, and is named after \"");
    assertThat(importing("--host", "dn1", root).err()).doesNotContain("named after");
  }

  @Test
  void notesMoreDisksThanFioRead() throws Exception {
    write("dn1/a.json", fio("read", 100));
    write("dn1/a.txt", "Power On Hours: 7");
    assertThat(importing(root).err()).doesNotContain("too low");

    write("dn1/b.txt", "Power On Hours: 8");
    write("dn1/c.txt", "Power On Hours: 9");
    assertThat(importing(root).err()).contains("dn1 has 3 disks but rates for 1 path;");
  }

  @Test
  void countsAFileOnceHoweverItIsReached() throws Exception {
    Path file = write("dn1/a.json", fio("read", 100));
    Files.createSymbolicLink(root.resolve("dn1/latest.json"), file);
    Files.createSymbolicLink(root.resolve("dn1/loop"), root);

    assertThat(importing(root, file).out()).isEqualTo(HEADER + "dn1,100,\n");
  }

  @Test
  void namesEveryBadFileAndPrintsNoRows() throws Exception {
    write("dn1/good.json", fio("read", 100));
    write("dn1/random.json", fio("randread", 100));
    write("dn2/old.txt", "Power On Hours: 900,000");
    write("dn2/huge.txt", " ".repeat((16 << 20) + 1));

    assertRefused(
        importing(root),
        "random.json\": has no sequential read",
        "old.txt\": has the implausible age",
        "huge.txt\": is larger than 16 MiB");
  }

  @Test
  void refusesAHostThatASpreadsheetWouldRun() throws Exception {
    Path file = write("=1+1/a.json", fio("read", 100));

    assertRefused(importing(root), "\"=1+1\" is not named after a host");
    assertThat(importing("--host", "@a", file).exitCode()).isEqualTo(2);
  }

  @Test
  void refusesPathsThatLeadToNoFiles() throws Exception {
    assertRefused(importing(root.resolve("missing")), "no such file");
    assertRefused(importing(root), "holds no files");
    write("a/".repeat(9) + "a.txt", "Power On Hours: 7");
    assertRefused(importing(root), "more than 8 folders deep");
  }

  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void doesNotWaitForAPipe() throws Exception {
    Process mkfifo = new ProcessBuilder("mkfifo", root.resolve("pipe").toString()).start();
    assertThat(mkfifo.waitFor()).isZero();

    assertRefused(importing(root), "is a pipe");
  }

  private static void assertRefused(CommandRun run, String... causes) {
    assertThat(run.err()).contains(causes);
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
  }

  private static CommandRun importing(Object... args) {
    return CommandRun.disks(
        Map.of(), Stream.concat(Stream.of("import"), Arrays.stream(args)).toArray());
  }

  private Path write(String name, String content) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, content);
  }

  private static String fio(String pattern, int megabytesPerSecond) {
    return """
    {"jobs": [{"job options": {"rw": "%s", "direct": "1", "directory": "/data/%s"},
      "read": {"bw_bytes": %s000000}}]}
    """
        .formatted(pattern, megabytesPerSecond, megabytesPerSecond);
  }
}
