package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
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
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;

/**
 * The steps before and after DistCp copies a file or a directory into another nameservice. Each
 * returns the reason why the original has to stay, if there is one. They ask the nameservices
 * themselves, not the Router.
 */
final class HdfsRelocation {
  static final String STAGING_PREFIX = ".hdfs-entropy-staging-";

  private static final FsPermission OWNER_ONLY = FsPermission.createImmutable((short) 0700);

  /** A new file takes these from its directory. */
  private static final ImmutableSet<PathAttribute> INHERITED =
      Sets.immutableEnumSet(PathAttribute.STORAGE_POLICY, PathAttribute.ERASURE_CODING_POLICY);

  /** These decide who can reach what is in a directory. */
  private static final ImmutableSet<PathAttribute> GUARDS =
      Sets.immutableEnumSet(PathAttribute.OWNER, PathAttribute.PERMISSIONS);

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
    if (to.getEZForPath(destination.getParent()) != null) {
      return Optional.of(quote(destination.getParent().toString()) + " is in an encryption zone");
    }
    FileStatus oldParent = from.getFileStatus(original.getParent());
    FileStatus newParent = to.getFileStatus(destination.getParent());
    for (PathAttribute guard : GUARDS) {
      if (guard.differs(from, oldParent, to, newParent)) {
        return problem(newParent, "differs from its present directory in its " + guard.words());
      }
    }
    for (Path above = original.getParent(); above != null; above = above.getParent()) {
      FileStatus status = from.getFileStatus(above);
      if (PathAttribute.allowsSnapshots(from, status)) {
        return problem(status, "allows snapshots, which would no longer cover it");
      }
    }
    Optional<String> obstacle = walk(original, copy, this::findObstacle);
    if (obstacle.isPresent()) {
      return obstacle;
    }
    to.mkdirs(copy.getParent(), OWNER_ONLY);
    return walk(original, copy, this::makeDirectory);
  }

  Optional<String> replaceOriginal() throws IOException {
    Optional<String> difference = walk(original, copy, this::completeAndCompare);
    if (difference.isPresent()) {
      return difference;
    }
    long inode = inodeOf(original);
    // Checksums take long, so the original is checked again under a name that no client uses.
    Path aside = child(original.getParent(), ".hdfs-entropy-" + UUID.randomUUID());
    Path changed = child(destination.getParent(), ".hdfs-entropy-changed-" + UUID.randomUUID());
    to.rename(copy, destination, Options.Rename.NONE);
    try {
      from.rename(original, aside, Options.Rename.NONE);
      if (walk(aside, destination, this::compare).isPresent()) {
        return Optional.of(
            "it or its copy has changed while they were compared. The copy is in "
                + quote(changed.toString())
                + "; delete it unless a client has written to it");
      }
      from.delete(aside, /* recursive= */ true);
      return Optional.empty();
    } finally {
      if (from.exists(aside)) {
        from.rename(aside, original, Options.Rename.NONE);
      }
      // The copy is taken back only if the very original is known to be there. Clients could reach
      // it, and so it is not deleted.
      if (from.exists(original) && inodeOf(original) == inode) {
        to.mkdirs(changed, OWNER_ONLY);
        to.rename(destination, child(changed, original.getName()), Options.Rename.NONE);
      }
    }
  }

  /** Staged copies are never the only ones: an original goes only once its copy has left there. */
  static void removeStaging(String targetDirectory, String stagingName, Configuration conf)
      throws IOException {
    Path staging = child(new Path(targetDirectory), stagingName);
    hdfsOf(staging, conf).delete(staging, /* recursive= */ true);
  }

  /** Makes a directory like the original, for a nameservice that was added later. */
  static void mirror(Path original, Path copy, Configuration conf) throws IOException {
    mirror(original, copy, EnumSet.allOf(PathAttribute.class), conf);
  }

  private static void mirror(
      Path original, Path copy, Set<PathAttribute> attributes, Configuration conf)
      throws IOException {
    DistributedFileSystem from = hdfsOf(original, conf);
    DistributedFileSystem to = hdfsOf(copy, conf);
    if (to.exists(copy)) {
      return;
    }
    FileStatus status = from.getFileStatus(original);
    mirror(original.isRoot() ? original : original.getParent(), copy.getParent(), GUARDS, conf);
    to.mkdirs(copy, OWNER_ONLY);
    try {
      PathAttribute.carryOver(attributes, from, status, to, copy);
    } catch (IOException e) {
      to.delete(copy, /* recursive= */ false);
      throw e;
    }
  }

  private long inodeOf(Path path) throws IOException {
    return ((HdfsFileStatus) from.getFileStatus(path)).getFileId();
  }

  private Optional<String> findObstacle(FileStatus status, Path copyPath) throws IOException {
    Optional<String> bound = PathAttribute.whyBound(from, status);
    if (bound.isPresent()) {
      return problem(status, bound.get());
    }
    if (status.isDirectory()) {
      return Optional.empty();
    }
    if (!from.isFileClosed(status.getPath())) {
      return problem(status, "is open for writing");
    }
    String own = PathAttribute.erasureCodingOf(from, status.getPath());
    String given =
        copyPath.equals(copy)
            ? PathAttribute.erasureCodingOf(to, destination.getParent())
            : PathAttribute.erasureCodingOf(from, status.getPath().getParent());
    return own.equals(given)
        ? Optional.empty()
        : problem(
            status, "is stored with " + own + ", but its copy's directory would give it " + given);
  }

  private Optional<String> makeDirectory(FileStatus status, Path copyPath) throws IOException {
    if (status.isDirectory()) {
      // Only the owner has access until DistCp gives the copy the original's permissions.
      to.mkdirs(copyPath, OWNER_ONLY);
      PathAttribute.carryOver(INHERITED, from, status, to, copyPath);
    }
    return Optional.empty();
  }

  /** Quotas are set only now, since a file that is being written counts as a whole block. */
  private Optional<String> completeAndCompare(FileStatus status, Path copyPath) throws IOException {
    if (to.exists(copyPath) && to.getFileStatus(copyPath).isDirectory() == status.isDirectory()) {
      PathAttribute.carryOver(
          EnumSet.complementOf(EnumSet.of(PathAttribute.ERASURE_CODING_POLICY)),
          from,
          status,
          to,
          copyPath);
    }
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
    Optional<String> bound = PathAttribute.whyBound(from, status);
    if (bound.isPresent()) {
      return problem(status, bound.get());
    }
    for (PathAttribute attribute : PathAttribute.values()) {
      if (attribute.differs(from, status, to, copied)) {
        return problem(status, "differs from its copy in its " + attribute.words());
      }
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
    if (copied.getReplication() != closed.getReplication()) {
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
