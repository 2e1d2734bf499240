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
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfoStriped;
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

  /** What is remembered of an opened file. */
  static final class OpenedFile {
    final long inode;

    /** The internal blocks that a read of the file begins with; 0 unless it is striped. */
    final int stripeWidth;

    private OpenedFile(INode found) {
      BlockInfo[] blocks = found.isFile() ? found.asFile().getBlocks() : BlockInfo.EMPTY_ARRAY;
      this.inode = found.getId();
      this.stripeWidth =
          blocks.length > 0 && blocks[0].isStriped()
              ? ((BlockInfoStriped) blocks[0]).getRealDataBlockNum()
              : 0;
    }
  }

  private final FSDirectory directory;
  private final NamesystemLock lock;
  private final Cache<String, OpenedFile> known =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .expireAfterWrite(MEMORY)
          .maximumWeight(MAX_CHARACTERS)
          .<String, OpenedFile>weigher((path, file) -> path.length() + ENTRY_OVERHEAD)
          .build();

  PathResolver(FSDirectory directory, NamesystemLock lock) {
    this.directory = directory;
    this.lock = lock;
  }

  /** The files at those of the paths that exist. */
  Map<String, OpenedFile> filesAt(Set<String> paths) throws InterruptedException {
    Map<String, OpenedFile> files = new HashMap<>(known.getAllPresent(paths));
    Map<String, OpenedFile> found = new HashMap<>();
    lock.readEach(
        Part.FS,
        ImmutableList.copyOf(Sets.difference(paths, files.keySet())),
        path -> resolve(path).ifPresent(inode -> found.put(path, new OpenedFile(inode))));
    known.putAll(found);
    files.putAll(found);
    return files;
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
