package io.hdfsentropy.router;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.hdfsentropy.cli.EntropyCli;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.security.PrivilegedExceptionAction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.server.federation.MiniRouterDFSCluster.RouterContext;
import org.apache.hadoop.hdfs.server.federation.router.RBFConfigKeys;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Clients move from a stock Router to one that drains ns0, and on to one that drains the others.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class WeightedResolverTest {
  private static final int FILES = 9;

  private static Federation federation;
  private static RouterContext stock;
  private static RouterContext withoutNs0;
  private static RouterContext onlyNs0;

  @BeforeAll
  static void start() throws Exception {
    federation = new Federation();
    stock = federation.startRouter();
    withoutNs0 = federation.startRouter(0, 1, 3);
    onlyNs0 = federation.startRouter(1, 0, 0);
  }

  @AfterAll
  static void stop() {
    federation.close();
  }

  @AfterEach
  void emptyTheMountPoints() throws IOException {
    for (String name : Federation.NAMESERVICES) {
      for (FileStatus child :
          federation.nameservice(name).globStatus(new Path("/" + name + "/*/*"))) {
        federation.nameservice(name).delete(child.getPath(), true);
      }
    }
  }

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
  void planRefusesTwoDestinationsInOneNameserviceAndWritesNoScript(@TempDir File scratch)
      throws Exception {
    assertThat(exitCodeOfPlan("/twice", scratch)).isEqualTo(1);
    assertThat(new File(scratch, "move.sh")).doesNotExist();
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
  void renameOntoAFileInAnotherNameserviceIsRefusedAndLosesNothing() throws Exception {
    Path here = new Path("/HASH_ALL/here");
    Path there = new Path("/HASH_ALL/there");
    DistributedFileSystem fs = (DistributedFileSystem) withoutNs0.getFileSystem();
    write(onlyNs0.getFileSystem(), here, "here");
    write(fs, there, "there");
    assertThatThrownBy(() -> fs.rename(here, there, Options.Rename.OVERWRITE))
        .hasMessageContaining("its new name exists in");
    Path sameName = new Path("/HASH_ALL/dir/there");
    write(onlyNs0.getFileSystem(), sameName, "inside");
    assertThatThrownBy(() -> fs.rename(there, sameName.getParent()))
        .hasMessageContaining("its new name exists in [ns0]");
    assertThat(fs.rename(here, sameName.getParent())).isTrue();
    assertThat(fs.rename(new Path("/HASH_ALL/dir/here"), here)).isTrue();
    assertThat(federation.holdersOf(there)).hasSize(1);
    assertThat(List.of(DFSTestUtil.readFile(fs, here), DFSTestUtil.readFile(fs, there)))
        .containsExactly("here", "there");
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

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void listsDrainANameserviceThroughDistCp(String mount, @TempDir File scratch) throws Exception {
    List<Path> files = List.of(new Path(mount, "it's [1]*"), new Path(mount, "run[1] /f"));
    for (Path file : files) {
      write(onlyNs0.getFileSystem(), file, file.getName());
    }
    Path directory = files.get(1).getParent();
    onlyNs0.getFileSystem().setPermission(directory, FsPermission.createImmutable((short) 0700));
    for (String added : List.of("ns1", "ns2")) {
      federation.nameservice(added).delete(new Path("/" + added + directory), true);
    }
    List<Path> staying = List.of(new Path(mount, "twice"), new Path(mount, "common/logs/f"));
    for (Path file : staying) {
      write(federation.nameservice("ns0"), new Path("/ns0" + file), "");
    }
    write(federation.nameservice("ns1"), new Path("/ns1" + staying.get(0)), "other");

    MoveScript script = new MoveScript(plan(mount, new File(scratch, "moves")), scratch);
    assertThat(script.run()).isZero();

    for (Path file : files) {
      assertThat(federation.holdersOf(file)).hasSize(1).doesNotContain("ns0");
      assertThat(DFSTestUtil.readFile(withoutNs0.getFileSystem(), file)).isEqualTo(file.getName());
    }
    String owner = federation.holdersOf(files.get(1)).get(0);
    assertThat(
            federation
                .nameservice(owner)
                .getFileStatus(new Path("/" + owner + directory))
                .getPermission())
        .hasToString("rwx------");
    for (Path file : staying) {
      assertThat(federation.holdersOf(file)).contains("ns0");
    }
    assertThat(plan(mount, new File(scratch, "again")).list()).containsExactly("move.sh");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void directoryIsRenamedInEveryNameserviceOrInNone(boolean throughTheWeb) throws Exception {
    FileSystem fs = throughTheWeb ? Federation.webClientOf(withoutNs0) : withoutNs0.getFileSystem();
    Path source = new Path("/HASH_ALL/job");
    Path target = new Path("/HASH_ALL/old/output");
    write(onlyNs0.getFileSystem(), new Path(source, "a"), "");
    write(withoutNs0.getFileSystem(), new Path(source, "b"), "");
    federation.nameservice("ns0").mkdirs(new Path("/ns0" + target.getParent()));
    write(federation.nameservice("ns1"), new Path("/ns1/HASH_ALL/taken"), "");

    assertThatThrownBy(() -> fs.rename(source, target))
        .hasMessageContaining("\"/HASH_ALL/old\" is not in [ns1, ns2]");
    assertThatThrownBy(() -> fs.rename(source, target.getParent()))
        .hasMessageContaining("is not in [ns1, ns2]");
    assertThatThrownBy(() -> fs.rename(source, new Path("/HASH_ALL/taken")))
        .hasMessageContaining("exists in [ns1]");
    assertThatThrownBy(() -> fs.rename(source, new Path("/into-HASH/job")))
        .hasMessageContaining("does not lead to [ns1, ns2]");
    assertThatThrownBy(() -> fs.rename(source, new Path("/HASH/job")))
        .hasMessageContaining("only mount points that keep");
    assertThat(federation.holdersOf(source)).isEqualTo(Federation.NAMESERVICES);

    assertThat(fs.rename(source, new Path("/HASH_ALL/nowhere/output"))).isFalse();
    fs.mkdirs(target.getParent());
    assertThat(fs.rename(source, target)).isTrue();
    assertThat(fs.listStatus(target)).hasSize(2);
    assertThat(federation.holdersOf(source)).isEmpty();
  }

  @Test
  void directoryReplacesAnotherOnlyIfThatIsEmptyEverywhere() throws Exception {
    DistributedFileSystem fs = (DistributedFileSystem) onlyNs0.getFileSystem();
    Path source = new Path("/HASH_ALL/new");
    Path target = new Path("/HASH_ALL/old");
    write(withoutNs0.getFileSystem(), new Path(source, "a"), "");
    write(fs, new Path(target, "b"), "");

    assertThatThrownBy(() -> fs.rename(source, target, Options.Rename.OVERWRITE))
        .hasMessageContaining("its new name exists");
    assertThat(federation.holdersOf(source)).isEqualTo(Federation.NAMESERVICES);

    fs.delete(new Path(target, "b"), false);
    fs.rename(source, target, Options.Rename.OVERWRITE);
    assertThat(fs.exists(new Path(target, "a"))).isTrue();
  }

  @Test
  void directoryIsNotRenamedIfOneNameserviceWouldDenyIt() throws Exception {
    FileSystem admin = withoutNs0.getFileSystem();
    Path source = new Path("/HASH_ALL/open/job");
    admin.mkdirs(source);
    admin.setPermission(source.getParent(), FsPermission.createImmutable((short) 0777));
    federation
        .nameservice("ns1")
        .setPermission(
            new Path("/ns1" + source.getParent()), FsPermission.createImmutable((short) 0755));

    try (FileSystem fs =
        UserGroupInformation.createRemoteUser("guest")
            .doAs(
                (PrivilegedExceptionAction<FileSystem>)
                    () -> FileSystem.newInstance(admin.getUri(), admin.getConf()))) {
      assertThatThrownBy(() -> fs.rename(source, source.suffix("-done")))
          .hasMessageContaining("Permission denied");
    }

    assertThat(federation.holdersOf(source)).isEqualTo(Federation.NAMESERVICES);
  }

  @Test
  void fileDoesNotHideADirectoryThatItsNameserviceLacks() throws Exception {
    Path file = new Path("/HASH_ALL/file");
    Path directory = new Path("/HASH_ALL/old");
    write(withoutNs0.getFileSystem(), file, "");
    federation.nameservice("ns0").mkdirs(new Path("/ns0" + directory));

    assertThatThrownBy(() -> withoutNs0.getFileSystem().rename(file, directory))
        .hasMessageContaining("is not in");

    assertThat(federation.holdersOf(directory)).containsExactly("ns0");
  }

  @Test
  void fileFromAMountPointWithOneNameserviceDoesNotComeToExistTwice() throws Exception {
    FileSystem fs = withoutNs0.getFileSystem();
    Path file = new Path("/into-HASH/f");
    write(fs, file, "");
    write(fs, new Path("/HASH_ALL/dir/f"), "");

    assertThatThrownBy(() -> fs.rename(file, new Path("/HASH_ALL/dir")))
        .hasMessageContaining("its new name exists");

    assertThat(federation.holdersOf(new Path("/HASH_ALL/dir/f"))).hasSize(1);
    assertThat(fs.rename(file, new Path("/HASH_ALL/dir/g"))).isTrue();
  }

  @Test
  void scriptLeavesOpenFilesAndTakenNamesAlone(@TempDir File scratch) throws Exception {
    FileSystem fs = onlyNs0.getFileSystem();
    Path open = new Path("/HASH/table/log");
    Path taken = new Path("/HASH/taken");
    write(fs, taken, "mine");
    try (FSDataOutputStream log = fs.create(open)) {
      log.write('a');
      log.hflush();
      MoveScript script = new MoveScript(plan("/HASH", new File(scratch, "moves")), scratch);
      for (String other : List.of("ns1", "ns2")) {
        write(federation.nameservice(other), new Path("/" + other + taken), "mine");
      }

      assertThat(script.run()).isEqualTo(1);

      log.write('b');
    }
    assertThat(federation.holdersOf(open.getParent())).containsExactly("ns0");
    assertThat(DFSTestUtil.readFile(fs, open)).isEqualTo("ab");
    assertThat(federation.holdersOf(taken)).contains("ns0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"no copy", "longer", "other bytes", "fewer replicas", "new file"})
  void scriptKeepsAnOriginalThatDiffersFromItsCopy(String difference, @TempDir File scratch)
      throws Exception {
    FileSystem ns0 = federation.nameservice("ns0");
    Path file = new Path("/ns0/HASH/table/f");
    write(ns0, file, "old");
    long modified = ns0.getFileStatus(file).getModificationTime();
    MoveScript script = new MoveScript(plan("/HASH", new File(scratch, "moves")), scratch);

    int status =
        script.run(
            distCp -> {
              assertThat(difference.equals("no copy") ? 0 : distCp.call()).isZero();
              switch (difference) {
                case "longer" -> write(ns0, file, "longer");
                case "other bytes" -> write(ns0, file, "new");
                case "fewer replicas" -> ns0.setReplication(file, (short) 2);
                case "new file" -> write(ns0, file.suffix("2"), "");
                default -> {}
              }
              ns0.setTimes(file, modified, -1);
              return 0;
            });

    assertThat(status).isEqualTo(1);
    assertThat(federation.holdersOf(new Path("/HASH/table/f"))).containsExactly("ns0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void scriptKeepsEachFilesRedundancy(String mount, @TempDir File scratch) throws Exception {
    DistributedFileSystem ns0 = (DistributedFileSystem) federation.nameservice("ns0");
    Path striped = new Path(mount, "table/cold/f");
    Path olderThanThePolicy = new Path(mount, "mixed/f");
    ns0.mkdirs(new Path("/ns0" + striped.getParent()));
    ns0.setErasureCodingPolicy(new Path("/ns0" + striped.getParent()), Federation.POLICY);
    write(ns0, new Path("/ns0" + striped), "striped");
    write(ns0, new Path("/ns0" + olderThanThePolicy), "replicated");
    ns0.setErasureCodingPolicy(
        new Path("/ns0" + olderThanThePolicy.getParent()), Federation.POLICY);

    assertThat(new MoveScript(plan(mount, new File(scratch, "moves")), scratch).run())
        .as("the status, with one path left")
        .isEqualTo(1);

    assertThat(federation.holdersOf(striped)).hasSize(1).doesNotContain("ns0");
    assertThat(withoutNs0.getFileSystem().getFileStatus(striped).isErasureCoded()).isTrue();
    assertThat(DFSTestUtil.readFile(withoutNs0.getFileSystem(), striped)).isEqualTo("striped");
    assertThat(federation.holdersOf(olderThanThePolicy)).containsExactly("ns0");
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

  private static File plan(String mount, File lists) throws Exception {
    assertThat(exitCodeOfPlan(mount, lists)).isZero();
    return lists;
  }

  private static int exitCodeOfPlan(String mount, File lists) throws Exception {
    Configuration conf = new Configuration(withoutNs0.getConf());
    conf.set(
        RBFConfigKeys.DFS_ROUTER_ADMIN_ADDRESS_KEY,
        NetUtils.getHostPortString(withoutNs0.getRouter().getAdminServerAddress()));
    for (String name : Federation.NAMESERVICES) {
      conf.set(
          "dfs.namenode.rpc-address." + name, federation.nameservice(name).getUri().getAuthority());
    }
    return ToolRunner.run(
        conf,
        new EntropyCli(),
        new String[] {"router", "plan", "--mount", mount, "--list", lists.toString()});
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

  private static void write(FileSystem fs, Path file, String text) throws IOException {
    try (OutputStream out = fs.create(file, true)) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
