package io.hdfsentropy.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.server.federation.MiniRouterDFSCluster.RouterContext;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** New files follow the weights, and existing ones stay within reach. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WeightedResolverIT extends ThreeRouters {
  private static final int FILES = 9;

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void newFilesFollowTheWeightsAndTemporaryNamesTheirFinalOnes(String mount) throws Exception {
    FileSystem fs = withoutNs0.getFileSystem();
    Multiset<String> holders = HashMultiset.create();
    for (int i = 0; i < 100; i++) {
      Path file = new Path(mount, "f" + i);
      fs.create(file.suffix("._COPYING_")).close();
      List<String> whileTemporary = federation.holdersOf(file.suffix("._COPYING_"));
      fs.create(file).close();
      assertThat(federation.holdersOf(file)).hasSize(1).isEqualTo(whileTemporary);
      holders.addAll(whileTemporary);
    }
    assertThat(holders.count("ns0")).isZero();
    assertThat(holders.count("ns2")).isBetween(62, 88);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void existingFilesSurviveANewResolverAndNewWeights(String mount) throws Exception {
    List<Path> files =
        IntStream.range(0, FILES)
            .mapToObj(i -> new Path(mount, i % 3 == 0 ? "dir" + i + "/f" : "f" + i))
            .toList();
    for (Path file : files) {
      write(stock.getFileSystem(), file, "old");
    }
    for (RouterContext router : List.of(withoutNs0, onlyNs0)) {
      for (Path file : files) {
        exercise((DistributedFileSystem) router.getFileSystem(), file);
      }
    }
    for (Path file : files) {
      assertThat(onlyNs0.getFileSystem().delete(file, false)).isTrue();
      assertThat(federation.holdersOf(file)).isEmpty();
    }
  }

  @Test
  void firstLevelDirectoryStaysInOnePiece() throws Exception {
    write(onlyNs0.getFileSystem(), new Path("/HASH/table/old"), "");
    FileSystem fs = withoutNs0.getFileSystem();
    write(fs, new Path("/HASH/table/new"), "");
    fs.mkdirs(new Path("/HASH/table/a/b"));
    assertThat(federation.holdersOf(new Path("/HASH/table"))).containsExactly("ns0");
    assertThat(fs.delete(new Path("/HASH/table"), true)).isTrue();
    assertThat(federation.holdersOf(new Path("/HASH/table"))).isEmpty();
  }

  @Test
  void blockOfAMisplacedFileDoesNotGoToAnOpenFileWithItsInodeNumber() throws Exception {
    DistributedFileSystem fs = (DistributedFileSystem) onlyNs0.getFileSystem();
    Path misplaced = new Path("/HASH_ALL/misplaced");
    write(withoutNs0.getFileSystem(), misplaced, "");
    String elsewhere = federation.holdersOf(misplaced).get(0);
    // Both nameservices are brought to the same last inode number.
    Map<String, Long> last = new HashMap<>(Map.of("ns0", 0L, elsewhere, 1L));
    for (int i = 0; i < 2 || !last.get("ns0").equals(last.get(elsewhere)); i++) {
      String behind = last.get("ns0") < last.get(elsewhere) ? "ns0" : elsewhere;
      Path filler = new Path("/filler" + i);
      federation.nameservice(behind).mkdirs(filler);
      last.put(
          behind,
          ((HdfsFileStatus) federation.nameservice(behind).getFileStatus(filler)).getFileId());
    }
    try (OutputStream other = fs.create(new Path("/HASH_ALL/other"))) {
      write(fs, misplaced, "mine");
    }
    assertThat(DFSTestUtil.readFile(fs, misplaced)).isEqualTo("mine");
    assertThat(fs.getFileStatus(new Path("/HASH_ALL/other")).getLen()).isZero();
  }

  /** Last, since the Routers need a while to find the NameNode again. */
  @Test
  @Order(Integer.MAX_VALUE)
  void directoryIsNotSplitWhileItsNameserviceIsDown() throws Exception {
    write(onlyNs0.getFileSystem(), new Path("/HASH/table/old"), "");
    try (AutoCloseable outage = federation.stop("ns0")) {
      assertThatThrownBy(() -> withoutNs0.getFileSystem().mkdirs(new Path("/HASH/table/new")))
          .isInstanceOf(IOException.class);
    }
    assertThat(federation.holdersOf(new Path("/HASH/table"))).containsExactly("ns0");
  }

  private static void exercise(DistributedFileSystem fs, Path file) throws IOException {
    List<String> holder = federation.holdersOf(file);
    try (OutputStream out = fs.append(file)) {
      out.write('+');
    }
    assertThat(DFSTestUtil.readFile(fs, file)).isEqualTo("old+");
    write(fs, file, "overwritten");
    assertThat(DFSTestUtil.readFile(fs, file)).isEqualTo("overwritten");
    assertThatThrownBy(() -> fs.create(file, false)).isInstanceOf(FileAlreadyExistsException.class);
    write(fs, file.suffix(".tmp"), "old");
    fs.rename(file.suffix(".tmp"), file, Options.Rename.OVERWRITE);
    assertThat(fs.rename(file, file.suffix("-renamed"))).isTrue();
    assertThat(federation.holdersOf(file)).isEmpty();
    assertThat(fs.rename(file.suffix("-renamed"), file)).isTrue();
    assertThat(federation.holdersOf(file)).hasSize(1).isEqualTo(holder);
  }
}
