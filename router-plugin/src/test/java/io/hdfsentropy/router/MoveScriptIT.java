package io.hdfsentropy.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import com.google.common.collect.Iterables;
import io.hdfsentropy.cli.EntropyCli;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.QuotaUsage;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.server.federation.router.RBFConfigKeys;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.util.ToolRunner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The script that "router plan" writes moves files between nameservices, and loses none. */
class MoveScriptIT extends ThreeRouters {
  @Test
  void planRefusesTwoDestinationsInOneNameserviceAndWritesNoScript(@TempDir File scratch)
      throws Exception {
    assertThat(exitCodeOfPlan("/twice", scratch)).isEqualTo(1);
    assertThat(new File(scratch, "move.sh")).doesNotExist();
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
    assertNothingIsIn("ns1", "/HASH");
    assertNothingIsIn("ns2", "/HASH");
  }

  @Test
  void fileStaysIfItsNewDirectoryWouldLetOthersReachIt(@TempDir File scratch) throws Exception {
    Path file = new Path("/HASH_ALL/private/f");
    write(onlyNs0.getFileSystem(), file, "text");
    for (String name : Federation.NAMESERVICES) {
      federation.nameservice(name).mkdirs(new Path("/" + name + file.getParent()));
    }
    federation
        .nameservice("ns0")
        .setPermission(
            new Path("/ns0" + file.getParent()), FsPermission.createImmutable((short) 0700));

    assertThat(new MoveScript(plan("/HASH_ALL", new File(scratch, "moves")), scratch).run())
        .isEqualTo(1);

    assertThat(federation.holdersOf(file)).containsExactly("ns0");
  }

  @Test
  void failedDistCpLeavesNoCopy(@TempDir File scratch) throws Exception {
    write(federation.nameservice("ns0"), new Path("/ns0/HASH/table/f"), "text");

    int status =
        new MoveScript(plan("/HASH", new File(scratch, "moves")), scratch)
            .run(distCp -> distCp.call() + 7);

    assertThat(status).isEqualTo(7);
    assertThat(federation.holdersOf(new Path("/HASH/table/f"))).containsExactly("ns0");
    assertNothingIsIn("ns1", "/HASH");
    assertNothingIsIn("ns2", "/HASH");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void zonesAndSnapshotsStayAndAreNeverCopied(String mount, @TempDir File scratch)
      throws Exception {
    DistributedFileSystem ns0 = (DistributedFileSystem) federation.nameservice("ns0");
    List<String> zones = List.of("empty-zone", "zone", "outer/inner-zone");
    for (String zone : zones) {
      ns0.mkdirs(new Path("/ns0" + mount, zone));
      ns0.createEncryptionZone(new Path("/ns0" + mount, zone), Federation.KEY);
    }
    write(ns0, new Path("/ns0" + mount, "zone/f"), "secret");
    Path snapshots = new Path("/ns0" + mount, "snapshots");
    write(ns0, new Path(snapshots, "f"), "text");
    ns0.allowSnapshot(snapshots);

    new MoveScript(plan(mount, new File(scratch, "moves")), scratch)
        .run(distCp -> fail("Nothing may be copied"));

    for (String name : Iterables.concat(zones, List.of("zone/f", "snapshots", "snapshots/f"))) {
      assertThat(federation.holdersOf(new Path(mount, name))).as(name).containsExactly("ns0");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"/HASH", "/HASH_ALL"})
  void everyAttributeIsCarriedOver(String mount, @TempDir File scratch) throws Exception {
    DistributedFileSystem ns0 = (DistributedFileSystem) federation.nameservice("ns0");
    Path table = new Path("/ns0" + mount, "table");
    ns0.mkdirs(table);
    ns0.modifyAclEntries(table, AclEntry.parseAclSpec("user:ann:r-x,default:user:bo:rwx", true));
    write(ns0, new Path(table, "f"), "text");
    ns0.setOwner(table, "cy", "staff");
    ns0.setXAttr(table, "user.kind", new byte[] {1});
    ns0.setXAttr(new Path(table, "f"), "trusted.kind", new byte[] {2});
    ns0.setStoragePolicy(table, "ONE_SSD");
    ns0.setQuota(table, 1_000, 1L << 40);
    ns0.setQuotaByStorageType(table, StorageType.SSD, 1L << 39);
    List<Object> before = attributesOf(ns0, table);

    assertThat(new MoveScript(plan(mount, new File(scratch, "moves")), scratch).run()).isZero();

    String owner = Iterables.getOnlyElement(federation.holdersOf(new Path(mount, "table/f")));
    assertThat(owner).isNotEqualTo("ns0");
    assertThat(attributesOf(federation.nameservice(owner), new Path("/" + owner + mount, "table")))
        .isEqualTo(before);
  }

  private static List<Object> attributesOf(FileSystem fs, Path table) throws IOException {
    List<Object> all = new ArrayList<>();
    for (Path path : List.of(table, new Path(table, "f"))) {
      all.add(fs.getAclStatus(path));
      all.add(fs.getFileStatus(path).getPermission());
      all.add(fs.getStoragePolicy(path).getName());
      fs.getXAttrs(path).forEach((name, value) -> all.add(name + Arrays.toString(value)));
    }
    QuotaUsage quotas = fs.getQuotaUsage(table);
    all.add(
        List.of(quotas.getQuota(), quotas.getSpaceQuota(), quotas.getTypeQuota(StorageType.SSD)));
    return all;
  }

  private static void assertNothingIsIn(String nameservice, String mount) throws IOException {
    assertThat(federation.nameservice(nameservice).listStatus(new Path("/" + nameservice + mount)))
        .isEmpty();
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
}
