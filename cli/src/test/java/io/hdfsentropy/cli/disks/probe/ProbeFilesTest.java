package io.hdfsentropy.cli.disks.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class ProbeFilesTest {

  @TempDir Path folder;

  @Test
  void refusesToTakeMostOfTheFreeSpace() {
    try (ScratchFiles scratch = new ScratchFiles(note -> fail(note))) {
      assertThatThrownBy(() -> scratch.create(folder, folder.toFile().getUsableSpace() / 4 * 3))
          .hasMessageContaining("MiB free");
      assertThat(folder).isEmptyDirectory();
    }
  }

  @Test
  void removesAnAbandonedFileButNotARunningProbes() throws Exception {
    for (String old : new String[] {".hdfs-entropy-probe-1", "in_use.lock"}) {
      Files.setLastModifiedTime(Files.createFile(folder.resolve(old)), FileTime.fromMillis(0));
    }
    Files.createFile(folder.resolve(".hdfs-entropy-probe-2"));

    try (ScratchFiles scratch = new ScratchFiles(note -> fail(note))) {
      assertThat(scratch.create(folder, 1)).exists();
    }

    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(".hdfs-entropy-probe-2", "in_use.lock");
  }
}
