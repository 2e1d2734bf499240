package io.hdfsentropy.cli.router;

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
import org.apache.hadoop.io.erasurecode.ErasureCodeConstants;

/**
 * The steps before and after DistCp copies a file or a directory into another nameservice. Each
 * returns the reason why the original has to stay, if there is one. They ask the nameservices
 * themselves, not the Router.
 */
final class HdfsRelocation {
  private final DistributedFileSystem from;
  private final DistributedFileSystem to;
  private final Path original;
  private final Path destination;

  /** The copy is staged beside the destination, so that no reader finds it half written. */
  private final Path copy;

  /** Looks at one file or directory of the original, and at the path of its copy. */
  private interface Step {
    Optional<String> on(FileStatus status, Path copyPath) throws IOException;
  }

  HdfsRelocation(String source, String targetDirectory, String stagingName, Configuration conf)
      throws IOException {
    this.original = new Path(source);
    this.destination = child(new Path(targetDirectory), original.getName());
    this.copy = child(child(destination.getParent(), stagingName), original.getName());
    this.from = hdfsOf(original, conf);
    this.to = hdfsOf(copy, conf);
  }

  /** Makes the copy's directories, since a new file takes its redundancy from its directory. */
  Optional<String> prepare() throws IOException {
    if (!from.exists(original)) {
      return Optional.of("it no longer exists");
    }
    if (to.exists(destination)) {
      return Optional.of(quote(destination.toString()) + " exists already");
    }
    Optional<String> obstacle = walk(original, copy, this::findObstacle);
    if (obstacle.isPresent()) {
      return obstacle;
    }
    to.mkdirs(copy.getParent(), new FsPermission((short) 0700));
    return walk(original, copy, this::makeDirectory);
  }

  Optional<String> replaceOriginal() throws IOException {
    Optional<String> difference = walk(original, copy, this::compareWithChecksum);
    if (difference.isPresent()) {
      return difference;
    }
    to.rename(copy, destination, Options.Rename.NONE);
    // Checksums take long, so the original is checked again under a name that no client uses.
    Path aside = child(original.getParent(), ".hdfs-entropy-" + UUID.randomUUID());
    from.rename(original, aside, Options.Rename.NONE);
    if (walk(aside, destination, this::compare).isPresent()) {
      from.rename(aside, original, Options.Rename.NONE);
      to.rename(destination, copy, Options.Rename.NONE);
      return Optional.of("it has changed while it was compared");
    }
    from.delete(aside, /* recursive= */ true);
    return Optional.empty();
  }

  void removeStaging() throws IOException {
    to.delete(copy.getParent(), /* recursive= */ false);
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
            ? policyOf(to, destination.getParent())
            : policyOf(from, status.getPath().getParent());
    return own.equals(given)
        ? Optional.empty()
        : problem(
            status, "is stored with " + own + ", but its copy's directory would give it " + given);
  }

  private Optional<String> makeDirectory(FileStatus status, Path copyPath) throws IOException {
    if (status.isDirectory()) {
      // Only the owner has access until DistCp gives the copy the original's permissions.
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
    // The status is fetched again, since a file that was still open may have grown.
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

  private Optional<String> walk(Path root, Path copyOfRoot, Step step) throws IOException {
    return walk(from.getFileStatus(root), copyOfRoot, step);
  }

  /** Stops at the first problem. Recursion is safe: HDFS allows at most a thousand levels. */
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
