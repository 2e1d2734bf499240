package io.hdfsentropy.monitor.heat;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.INode;

/**
 * Finds the inodes of opened paths. Most opens are of a few paths, which are remembered for a short
 * while; if another file takes such a path meanwhile, its first opens count for the old one.
 */
final class PathResolver {
  private static final Duration MEMORY = Duration.ofSeconds(30);

  /** The remembered paths take about 16 MB of heap at most. */
  private static final long MAX_CHARACTERS = 8_000_000;

  /** The heap that an entry costs besides its text, in characters. */
  private static final int ENTRY_OVERHEAD = 70;

  private final FSDirectory directory;
  private final NamesystemLock lock;
  private final Cache<String, Long> known =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .expireAfterWrite(MEMORY)
          .maximumWeight(MAX_CHARACTERS)
          .<String, Long>weigher((path, inode) -> path.length() + ENTRY_OVERHEAD)
          .build();

  PathResolver(FSDirectory directory, NamesystemLock lock) {
    this.directory = directory;
    this.lock = lock;
  }

  /** The inode IDs of those of the paths that exist. */
  Map<String, Long> inodesOf(Set<String> paths) throws InterruptedException {
    Map<String, Long> inodes = new HashMap<>(known.getAllPresent(paths));
    Map<String, Long> found = new HashMap<>();
    lock.readEach(
        Part.FS,
        ImmutableList.copyOf(Sets.difference(paths, inodes.keySet())),
        path -> resolve(path).ifPresent(inode -> found.put(path, inode.getId())));
    known.putAll(found);
    inodes.putAll(found);
    return inodes;
  }

  private Optional<INode> resolve(String path) {
    try {
      return Optional.ofNullable(
          directory.resolvePath(null, path, FSDirectory.DirOp.READ).getLastINode());
    } catch (IOException | IllegalArgumentException e) {
      // The path has changed since it was opened.
      return Optional.empty();
    }
  }
}
