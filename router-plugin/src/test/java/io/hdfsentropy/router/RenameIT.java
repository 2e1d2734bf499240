package io.hdfsentropy.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DFSTestUtil;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rename happens in every nameservice that has the source, or in none. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RenameIT extends ThreeRouters {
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

  /** Last, since the Routers need a while to find the NameNode again. */
  @Test
  @Order(Integer.MAX_VALUE)
  void faultTolerantMountPointRenamesFilesButNoDirectoriesDuringAnOutage() throws Exception {
    FileSystem fs = withoutNs0.getFileSystem();
    Path directory = new Path("/tolerant/job");
    Path file = new Path(directory, "b");
    write(onlyNs0.getFileSystem(), new Path(directory, "a"), "");
    write(fs, file, "");

    try (AutoCloseable outage = federation.stop("ns0")) {
      assertThat(fs.rename(file, file.suffix("-done"))).isTrue();
      assertThatThrownBy(() -> fs.rename(directory, directory.suffix("-done")))
          .isInstanceOf(IOException.class);
    }

    assertThat(federation.holdersOf(directory)).isEqualTo(Federation.NAMESERVICES);
    assertThat(federation.holdersOf(file.suffix("-done"))).hasSize(1);
  }
}
