package io.hdfsentropy.support.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hdfsentropy.testbed.FakeProgram;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class UncachedReaderTest {
  private static final int FILE_BYTES = (9 << 20) + 100;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void javaAndDdEachReadTheStretchAskedForUpToTheEnd(boolean java) throws Exception {
    Path file = Files.write(folder.resolve("data"), new byte[FILE_BYTES]);
    try (UncachedReader reader =
        java
            ? DirectIoBridge.open(file, new ArrayDeque<>()).orElseThrow()
            : new DdReader("dd", file)) {
      assertThat(reader.read(64 << 10, 5 << 20)).isEqualTo(5 << 20);
      assertThat(reader.read(1 << 20, 64 << 20)).isEqualTo(FILE_BYTES - (1 << 20));
      assertThat(reader.read(10 << 20, 1 << 20)).isZero();
    }
  }

  @Test
  void oneBufferServesReaderAfterReaderAlsoIfAFileHasGone() throws Exception {
    Path file = Files.write(folder.resolve("data"), new byte[1]);
    Queue<ByteBuffer> spare = new ArrayDeque<>();
    DirectIoBridge.open(file, spare).orElseThrow().close();
    ByteBuffer first = spare.element();

    assertThat(DirectIoBridge.open(folder.resolve("gone"), spare)).isEmpty();
    DirectIoBridge.open(file, spare).orElseThrow().close();

    assertThat(spare).singleElement().isSameAs(first);
  }

  @Test
  void failsRatherThanReadFromTheCache() throws Exception {
    String dd =
        FakeProgram.write(
            folder, "case \"$*\" in *iflag=direct*) echo Invalid argument; exit 1;; esac");
    Path file = Files.write(folder.resolve("data"), new byte[FILE_BYTES]);

    assertThatThrownBy(() -> new DdReader(dd, file).read(0, 1 << 20))
        .hasMessageContainingAll("past the page cache", "Invalid argument");
  }
}
