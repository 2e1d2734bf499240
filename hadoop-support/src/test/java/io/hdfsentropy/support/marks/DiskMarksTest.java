package io.hdfsentropy.support.marks;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskMarksTest {
  private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
  private static final DiskMark FIRST =
      DiskMark.of(Path.of("/data/1"), Optional.of("DS-1"), true, NOW);
  private static final DiskMark SECOND =
      DiskMark.of(Path.of("/data/2 \"b\""), Optional.empty(), true, NOW);

  @TempDir Path root;
  private final List<String> problems = new ArrayList<>();

  @Test
  void latestMarkOfEachDirectoryIsKeptWhereAnyUserCanReadIt() throws IOException {
    DiskMarks marks = new DiskMarks(root.resolve("lib/marks"));
    assertThat(marks.read(problems::add)).isEmpty();
    DiskMark resumed = DiskMark.of(FIRST.directory(), FIRST.storageId(), false, NOW.plusSeconds(1));

    for (DiskMark mark : List.of(FIRST, SECOND, resumed)) {
      marks.write(mark);
    }

    assertThat(marks.read(problems::add).values()).containsExactlyInAnyOrder(resumed, SECOND);
    assertThat(problems).isEmpty();
    for (Path file : MoreFiles.fileTraverser().breadthFirst(root.resolve("lib"))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .matches("rw.r-.r-.");
    }
  }

  @Test
  void markOfVersion1IsReadAndANewDiskInItsPlaceIsNotDrained() throws IOException {
    Files.writeString(
        root.resolve("disk-ce8e2f763b7f2726a29d00b76f149b6c.json"),
        """
        {"version": 1, "directory": "/data/1", "drained": true, "time": "2026-01-01T00:00:00Z", "storageId": "DS-1"}
        """);

    assertThat(new DiskMarks(root).read(problems::add).values()).containsExactly(FIRST);
    assertThat(FIRST.appliesTo("DS-1")).isTrue();
    assertThat(FIRST.appliesTo("DS-2")).isFalse();
    assertThat(SECOND.appliesTo("DS-2")).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "'(?s).*', ''",
    "'}', ''",
    "': 1,', ': 2,'",
    "/data/1, /data/3",
    "2026, soon",
    "true, 7"
  })
  void damagedOrNewerMarkCostsOnlyItself(String pattern, String replacement) throws IOException {
    DiskMarks marks = new DiskMarks(root);
    marks.write(FIRST);
    Path file = MoreFiles.listFiles(root).get(0);
    marks.write(SECOND);
    Files.writeString(file, Files.readString(file).replaceAll(pattern, replacement));

    assertThat(marks.read(problems::add).values()).containsExactly(SECOND);
    assertThat(problems).singleElement().asString().contains(file.toString(), "is damaged");
  }
}
