package io.hdfsentropy.cli.router;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.buckets.HashedPart;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/**
 * Goes through a mount point's directory in each nameservice, for what is not at its owner. A path
 * below the mount point is empty for the mount point itself, and otherwise starts with a slash.
 */
final class MountWalk {
  private final Configuration conf;
  private final Map<String, String> roots;
  private final NavigableSet<String> foreign;
  private final MoveLists moves;

  /** The roots are URIs by nameservice. Foreign URIs are other mount points', and are skipped. */
  MountWalk(
      Configuration conf,
      Map<String, String> roots,
      NavigableSet<String> foreign,
      MoveLists moves) {
    this.conf = conf;
    this.roots = roots;
    this.foreign = foreign;
    this.moves = moves;
  }

  static String join(String directory, String below) {
    return directory.endsWith("/") && !below.isEmpty()
        ? directory + below.substring(1)
        : directory + below;
  }

  /** The function gives the nameservice that owns a path below the mount point. */
  void run(HashedPart part, UnaryOperator<String> ownerOf) throws IOException {
    for (String nameservice : roots.keySet()) {
      if (exists(uriOf(nameservice, ""))) {
        walk(nameservice, part, ownerOf);
      }
    }
  }

  private void walk(String nameservice, HashedPart part, UnaryOperator<String> ownerOf)
      throws IOException {
    Deque<String> directories = new ArrayDeque<>();
    directories.push("");
    while (!directories.isEmpty()) {
      String directory = directories.pop();
      Path path = new Path(uriOf(nameservice, directory));
      DistributedFileSystem fs = HdfsRelocation.hdfsOf(path, conf);
      FileStatus status = fs.getFileStatus(path);
      Optional<String> bound = PathAttribute.whyBound(fs, status);
      // A plain twin of an encryption zone would take the Router's new files unencrypted.
      if (bound.isPresent()) {
        moves.leave(uriOf(nameservice, directory), "it " + bound.get());
        continue;
      }
      mirror(nameservice, directory);
      RemoteIterator<FileStatus> children = fs.listStatusIterator(path);
      while (children.hasNext()) {
        FileStatus child = children.next();
        String below = directory + "/" + child.getPath().getName();
        if (foreign.contains(uriOf(nameservice, below))) {
          continue;
        }
        if (child.isDirectory() && part == HashedPart.WHOLE_PATH) {
          directories.push(below);
        } else {
          judge(nameservice, below, ownerOf.apply(below));
        }
      }
    }
  }

  /** A nameservice that was added later lacks the directories that the Router makes in all. */
  private void mirror(String holder, String directory) throws IOException {
    for (String nameservice : roots.keySet()) {
      if (!exists(uriOf(nameservice, directory))) {
        moves.makeDirectory(uriOf(holder, directory), uriOf(nameservice, directory));
      }
    }
  }

  private void judge(String nameservice, String below, String owner) throws IOException {
    if (owner.equals(nameservice)) {
      return;
    }
    String source = uriOf(nameservice, below);
    if (Strings.nullToEmpty(foreign.ceiling(source + "/")).startsWith(source + "/")) {
      moves.leave(source, "another mount point leads into it");
      return;
    }
    for (String other : Sets.difference(roots.keySet(), ImmutableSet.of(nameservice))) {
      // DistCp would silently skip a path that exists, and the deletion would then lose this one.
      if (exists(uriOf(other, below))) {
        moves.leave(source, "it exists in " + quote(other) + " too; keep one, or merge them");
        return;
      }
    }
    moves.move(source, uriOf(owner, below.substring(0, below.lastIndexOf('/'))));
  }

  private boolean exists(String uri) throws IOException {
    Path path = new Path(uri);
    return path.getFileSystem(conf).exists(path);
  }

  private String uriOf(String nameservice, String below) {
    return join(requireNonNull(roots.get(nameservice)), below);
  }
}
