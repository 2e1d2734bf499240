package io.hdfsentropy.support.disks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.rates.RateTable;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DisksFileTest {
  private static final String CLEAN =
      "host,rate_mb_per_s,power_on_hours\ndn1,2400.5,3100\ndn2,900,\n";
  private static final LocalDate TODAY = LocalDate.of(2026, 3, 24);

  static Stream<String> sameAsClean() {
    return Stream.of(
        CLEAN,
        CLEAN.strip(),
        "```csv\n" + CLEAN + "```\n",
        "Our disks:\n~~~\n" + CLEAN + "~~~\nAsk me, if in doubt.\n",
        "```\nhost,rate_mb_per_s,power_on_hours\ndn1,2400.5,3100\n```\ndn2,900\n",
        """
        | host | rate_mb_per_s | power_on_hours |
        |---|--:|:-:|
        | dn1 | 2400.5 | 3100 |
        | dn2 | 900 | |
        """,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(",", " , "),
        "Disk inventory, \"final\r\n\r\n# host,rate_mb_per_s\r\n" + CLEAN,
        CLEAN + "\n,,\n# it's 3.5\" drives\n  # indented\n",
        CLEAN + "dn2,900,0\n",
        "Owner,Power On Hours,HOST,Rate_MB_per_s\n\"a, b\",\"3,100\",DN1,\"2,400.5\"\nc,,dn2,9e2\n",
        "host;rate_mb_per_s;power_on_hours\ndn1;2 400,5;3.100\ndn2;900\n",
        "host,rate_mb_per_s,power_on_hours\ndn1,2400.5,3100\n\uFEFFrate_mb_per_s,host\n900,dn2\n");
  }

  @ParameterizedTest
  @MethodSource("sameAsClean")
  void readsWhatSpreadsheetsAndPeopleWrite(String text) throws Exception {
    assertDescribesCleanRows(parse(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsUnicodeWithAndWithoutAByteOrderMark(String charset) throws Exception {
    assertDescribesCleanRows(DisksFile.parse("disks.csv", CLEAN.getBytes(charset)));
    assertDescribesCleanRows(DisksFile.parse("disks.csv", ("\uFEFF" + CLEAN).getBytes(charset)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          dn9,0            | rate_mb_per_s "0" must be from 0.001
          dn9,-5           | rate_mb_per_s "-5" must be from
          dn9,NaN          | "NaN" is not a number
          dn9,1e999        | must be from
          dn9,5d           | "5d" is not a number
          ,5               | host is empty
          dn9,"1,200"      | write 1200 or 1.2000
          dn9,5,-1         | power_on_hours "-1" must be from 0
          dn9,5,,FLASH     | must be one of DISK, SSD
          dn9,5,,,01/02/2026 | write 2026-01-02 or 2026-02-01
          dn9,5,,,2026-02-30 | is not a date
          dn9,5,,,15000    | is not a date
          dn9,5,,,,-1      | weight "-1" must be from 0
          dn9,5,,,,1e-300  | must be 0 or at least
          dn9,5,,,,,2.5    | must be a whole number
          dn9,5,,,,,,7     | the cell "7" has no column
          dn 9,5           | is not a host name
          dn9:70000,5      | a port up to 65535
          DN1.,6           | "dn1" has other values on line 3
          dn9,"5           | quotation mark
          """)
  void namesTheFileTheLineAndTheCause(String row, String cause) {
    String text =
        "# title\nhost,rate_mb_per_s,power_on_hours,storage_type,as_of,weight,max_tasks\ndn1,5\n"
            + row;

    for (String ending : List.of("", "\n", "\ndn2,5\n")) {
      assertThatThrownBy(() -> parse(text + ending))
          .isInstanceOf(DisksFileException.class)
          .hasMessageStartingWith("Disks file \"disks.csv\", line 4: ")
          .hasMessageContaining(cause);
    }
  }

  @Test
  void refusesAFileThatSaysNothing() {
    assertThatThrownBy(() -> parse("")).hasMessageContaining("no header");
    assertThatThrownBy(() -> parse("dn1,5\n")).hasMessageContaining("no header");
    assertThatThrownBy(() -> parse("host,rate_mb_per_s\n")).hasMessageContaining("no rows");
  }

  @Test
  void refusesAColumnThatAppearsTwice() {
    assertThatThrownBy(() -> parse("host,rate_mb_per_s,Host\na,1,b\n"))
        .hasMessageContaining("host appears twice");
  }

  @Test
  void pointBeforeThreeDigitsIsAmbiguousOnlyBetweenSemicolons() throws Exception {
    assertThat(describe(parse("host,rate_mb_per_s\ndn1,1.200"), "dn1").bytesPerSecond())
        .isEqualTo(1.2e6);
    assertThatThrownBy(() -> parse("host;rate_mb_per_s\ndn1;1.200"))
        .hasMessageContaining("could be a fraction");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-14",
        "2026/3/14",
        "46095",
        "46095.75",
        "46095,75",
        "14.03.2026",
        "14/03/2026",
        "3/14/2026",
        "14 Mar 2026",
        "March 14, 2026",
        "2026-03-14T08:00:00Z"
      })
  void hoursAgeFromTheirDate(String date) throws Exception {
    RateTable table = parse("host,rate_mb_per_s,power_on_hours,as_of\ndn1,5,100,\"" + date + "\"");

    assertThat(describe(table, "dn1").powerOnHours()).isEqualTo(340);
  }

  @Test
  void readsTheOptionalColumnsAndReportsUnknownOnes() throws Exception {
    RateTable table =
        parse("host,rate_mb_per_s,life_hours,weight,max_tasks,wieght\ndn1,5,50000,0,7,2");

    assertThat(describe(table, "dn1"))
        .isEqualTo(
            NodeRate.builder()
                .diskBytesPerSecond(5e6)
                .lifeHours(50_000)
                .weight(0)
                .maxTasks(7)
                .build());
    assertThat(table.ignoredColumns()).containsExactly("wieght");
  }

  @Test
  void rowMayLeaveItsRateToTheMeasurementAndMayStateItsLink() throws Exception {
    RateTable table = parse("host,rate_mb_per_s,weight,link_gbit_per_s\ndn1,,0.5,\ndn2,4800,,10");

    assertThat(describe(table, "dn1")).isEqualTo(NodeRate.UNKNOWN.toBuilder().weight(0.5).build());
    assertThat(describe(table, "dn2").bytesPerSecond()).isEqualTo(1250e6);
    assertThatThrownBy(() -> parse("host,rate_mb_per_s,link_gbit_per_s\ndn1,5,25000"))
        .hasMessageContaining("line 2: link_gbit_per_s \"25000\" must be from 0.001 to 10000");
  }

  @Test
  void reportsTheUnknownColumnsOfEveryHeaderOnce() throws Exception {
    String misspelt = "host,rate_mb_per_s,wieght\ndn8,5,0\n";
    assertThat(parse(misspelt + misspelt + CLEAN).ignoredColumns()).containsExactly("wieght");
    assertThat(parse(rows("host,rate_mb_per_s,extra%d", 101) + CLEAN).ignoredColumns())
        .hasSize(100);
  }

  @Test
  void acceptsUpToEachLimitAndNoMore() throws Exception {
    assertDescribesCleanRows(parse("title\n".repeat(1_000) + CLEAN));
    assertThatThrownBy(() -> parse("title\n".repeat(1_001) + CLEAN))
        .hasMessageContaining("no header");
    assertThat(parse(rows("dn%d,5", DisksFile.MAX_ROWS)).rowCount()).isEqualTo(100_000);
    assertThat(parse(rows("dn%d*,5", DisksFile.MAX_GLOBS)).rowCount()).isEqualTo(1_000);

    assertThatThrownBy(() -> parse(rows("dn%d,5", DisksFile.MAX_ROWS + 1)))
        .hasMessageContaining("more than 100000 rows");
    assertThatThrownBy(() -> parse(rows("dn%d*,5", DisksFile.MAX_GLOBS + 1)))
        .hasMessageContaining("more than 1000 globs");
    assertThatThrownBy(() -> parse(CLEAN + "dn3,5" + ",".repeat(10_000)))
        .hasMessageContaining("longer than 10000 characters");
    assertThatThrownBy(() -> DisksFile.parse("disks.csv", new byte[DisksFile.MAX_BYTES + 1]))
        .hasMessageContaining("larger than 32 MiB");
  }

  @Test
  void cellCannotForgeALogLine() {
    assertThatThrownBy(() -> parse("host,rate_mb_per_s\ndn1,\"5\nERROR \u001b[2J\""))
        .hasMessageContaining("\"5?ERROR ?[2J\"");
  }

  private static String rows(String format, int count) {
    return IntStream.range(0, count)
        .mapToObj(format::formatted)
        .collect(Collectors.joining("\n", "host,rate_mb_per_s\n", "\n"));
  }

  private static void assertDescribesCleanRows(RateTable table) {
    assertThat(table.rowCount()).isEqualTo(2);
    assertThat(describe(table, "dn1"))
        .isEqualTo(NodeRate.builder().diskBytesPerSecond(2400.5e6).powerOnHours(3100).build());
    assertThat(describe(table, "dn2"))
        .isEqualTo(NodeRate.builder().diskBytesPerSecond(900e6).build());
  }

  private static RateTable parse(String text) throws DisksFileException {
    return DisksFile.parse("disks.csv", text.getBytes(UTF_8));
  }

  private static NodeRate describe(RateTable table, String host) {
    return table
        .rowFor(NodeAddress.of(host, "192.0.2.1", 9866), "DISK")
        .orElseThrow()
        .rateOn(TODAY);
  }
}
