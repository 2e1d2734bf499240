package io.hdfsentropy.cli;

import static io.hdfsentropy.core.text.UserText.quote;

import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;

/** Looks at an original and at its copy in their own nameservices, not through the Router. */
final class HdfsRelocation implements Mount.Relocation {
  private final DistributedFileSystem from;
  private final DistributedFileSystem to;
  private final Path original;
  private final Path copy;

  /** Looks at one file or directory of the original, and at the path of its copy. */
  private interface Step {
    Optional<String> on(FileStatus status, Path copyPath) throws IOException;
  }

  HdfsRelocation(String source, String targetDirectory, Configuration conf) throws IOException {
    this.original = new Path(source);
    this.copy = child(new Path(targetDirectory), original.getName());
    this.from = hdfsOf(original, conf);
    this.to = hdfsOf(copy, conf);
  }

  /** Makes the copy's directories, since a new file takes its redundancy from its directory. */
  @Override
  public Optional<String> prepare() throws IOException {
    if (!from.exists(original)) {
      return Optional.of("it no longer exists");
    }
    // DistCp would skip a name that is taken, without a word.
    if (to.exists(copy)) {
      return Optional.of(quote(copy.toString()) + " exists already");
    }
    Optional<String> obstacle = walk(original, this::findObstacle);
    return obstacle.isPresent() ? obstacle : walk(original, this::makeDirectory);
  }

  @Override
  public Optional<String> deleteOriginal() throws IOException {
    if (isItsOwnCopy()) {
      return Optional.of("the target directory is the one that it is in");
    }
    Optional<String> difference = walk(original, this::compareWithChecksum);
    if (difference.isPresent()) {
      return difference;
    }
    // Checksums take long. Under another name, nothing can change between a last look and the end.
    Path aside = child(original.getParent(), uniqueName());
    from.rename(original, aside, Options.Rename.NONE);
    boolean isDeleted = false;
    try {
      isDeleted =
          !walk(aside, this::compare).isPresent() && from.delete(aside, /* recursive= */ true);
    } finally {
      if (!isDeleted) {
        from.rename(aside, original, Options.Rename.NONE);
      }
    }
    return isDeleted ? Optional.empty() : Optional.of("it has changed while it was compared");
  }

  /** Two addresses may lead to one nameservice, and every comparison would then pass. */
  private boolean isItsOwnCopy() throws IOException {
    FileStatus status = from.getFileStatus(original);
    if (!to.exists(copy)
        || ((HdfsFileStatus) status).getFileId()
            != ((HdfsFileStatus) to.getFileStatus(copy)).getFileId()) {
      return false;
    }
    // Different nameservices use the same inode numbers, but only in one does a new name show
    // twice.
    String marker = uniqueName();
    Path here = child(original.getParent(), marker);
    from.mkdirs(here);
    try {
      return to.exists(child(copy.getParent(), marker));
    } finally {
      from.delete(here, /* recursive= */ false);
    }
  }

  private Optional<String> findObstacle(FileStatus status, Path copyPath) throws IOException {
    if (status.isDirectory()) {
      return Optional.empty();
    }
    if (!from.isFileClosed(status.getPath())) {
      return problem(status, "is open for writing");
    }
    String own = policyOf(from, status.getPath());
    String given =
        copyPath.equals(copy)
            ? policyOf(to, copy.getParent())
            : policyOf(from, status.getPath().getParent());
    return own.equals(given)
        ? Optional.empty()
        : problem(
            status, "is stored with " + own + ", but its copy's directory would give it " + given);
  }

  private Optional<String> makeDirectory(FileStatus status, Path copyPath) throws IOException {
    if (status.isDirectory()) {
      // For its owner only, until DistCp gives it the original's permissions.
      to.mkdirs(copyPath, new FsPermission((short) 0700));
      String policy = policyOf(from, status.getPath());
      if (!policy.equals(policyOf(to, copyPath))) {
        to.setErasureCodingPolicy(copyPath, policy);
      }
    }
    return Optional.empty();
  }

  private Optional<String> compareWithChecksum(FileStatus status, Path copyPath)
      throws IOException {
    Optional<String> difference = compare(status, copyPath);
    return difference.isPresent()
            || status.isDirectory()
            || haveOneChecksum(status.getPath(), copyPath)
        ? difference
        : problem(status, "has another checksum than its copy");
  }

  private boolean haveOneChecksum(Path path, Path copyPath) throws IOException {
    FileChecksum checksum = from.getFileChecksum(path);
    return checksum != null && checksum.equals(to.getFileChecksum(copyPath));
  }

  private Optional<String> compare(FileStatus status, Path copyPath) throws IOException {
    Path path = status.getPath();
    if (!to.exists(copyPath)) {
      return problem(status, "has no copy");
    }
    FileStatus copied = to.getFileStatus(copyPath);
    if (copied.isDirectory() != status.isDirectory()) {
      return problem(status, "is of another kind than its copy");
    }
    if (status.isDirectory()) {
      return Optional.empty();
    }
    if (!from.isFileClosed(path) || !to.isFileClosed(copyPath)) {
      return problem(status, "or its copy is open for writing");
    }
    // Asked for only now, because the length of a file that was open is not yet the whole.
    FileStatus closed = from.getFileStatus(path);
    if (copied.getLen() != closed.getLen()) {
      return problem(status, "has " + closed.getLen() + " bytes, and its copy " + copied.getLen());
    }
    if (copied.getModificationTime() != closed.getModificationTime()) {
      return problem(status, "has another modification time than its copy");
    }
    if (copied.getReplication() != closed.getReplication()
        || !policyOf(from, path).equals(policyOf(to, copyPath))) {
      return problem(status, "has another redundancy than its copy");
    }
    return Optional.empty();
  }

  private Optional<String> walk(Path root, Step step) throws IOException {
    return walk(from.getFileStatus(root), copy, step);
  }

  /** Stops at the first problem. HDFS allows a path a thousand levels at most. */
  private Optional<String> walk(FileStatus status, Path copyPath, Step step) throws IOException {
    Optional<String> problem = step.on(status, copyPath);
    if (status.isDirectory()) {
      RemoteIterator<FileStatus> children = from.listStatusIterator(status.getPath());
      while (!problem.isPresent() && children.hasNext()) {
        FileStatus child = children.next();
        problem = walk(child, child(copyPath, child.getPath().getName()), step);
      }
    }
    return problem;
  }

  private static String uniqueName() {
    return ".hdfs-entropy-" + UUID.randomUUID();
  }

  /** The name of the erasure coding policy, which for replicas is "replication". */
  static String policyOf(DistributedFileSystem fs, Path path) throws IOException {
    ErasureCodingPolicy policy = fs.getErasureCodingPolicy(path);
    return policy == null ? ErasureCodeConstants.REPLICATION_POLICY_NAME : policy.getName();
  }

  static DistributedFileSystem hdfsOf(Path path, Configuration conf) throws IOException {
    FileSystem fs = path.getFileSystem(conf);
    if (!(fs instanceof DistributedFileSystem)) {
      throw new IOException(quote(path.toString()) + " is not on HDFS");
    }
    return (DistributedFileSystem) fs;
  }

  private static Path child(Path directory, String name) {
    return new Path(MountWalk.join(directory.toString(), "/" + name));
  }

  private static Optional<String> problem(FileStatus status, String what) {
    return Optional.of(quote(status.getPath().toString()) + " " + what);
  }
}
