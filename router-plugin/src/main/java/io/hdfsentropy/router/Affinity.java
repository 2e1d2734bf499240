package io.hdfsentropy.router;

import com.google.common.collect.ImmutableSet;
import io.hdfsentropy.core.buckets.HashedPart;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.hdfs.server.federation.resolver.PathLocation;
import org.apache.hadoop.ipc.EntropyCallBridge;
import org.jspecify.annotations.Nullable;

/**
 * Sends a call to where its file already is, whatever the weights say now. The Router searches all
 * nameservices to read, append, overwrite or delete, so only the calls below and {@link Renames}
 * need help.
 */
final class Affinity {
  private static final ImmutableSet<String> CREATING =
      ImmutableSet.of("create", "mkdirs", "createSymlink");

  /** These calls go by inode number, which in another nameservice may be another open file's. */
  private static final ImmutableSet<String> WRITING =
      ImmutableSet.of("addBlock", "complete", "fsync");

  /** Finds a path's locations, with the nameservice that owns it first. */
  interface Locator {
    @Nullable PathLocation locate(String path) throws IOException;
  }

  private final Locator locator;
  private final Presence presence;

  Affinity(Locator locator, Presence presence) {
    this.locator = locator;
    this.presence = presence;
  }

  PathLocation apply(String method, String path, PathLocation byWeight, HashedPart part)
      throws IOException {
    if (WRITING.contains(method)) {
      return firstOf(byWeight, presence.find(byWeight));
    }
    return CREATING.contains(method) || method.equals(EntropyCallBridge.FROM_THE_WEB)
        ? firstOf(byWeight, findRelative(path, byWeight.getSourcePath(), part))
        : byWeight;
  }

  /**
   * A file joins its first-level directory, since the Router would delete or rename only one part
   * of a split one. A temporary file joins the file that it is to replace.
   */
  private Optional<Presence.Found> findRelative(String path, String mountPoint, HashedPart part)
      throws IOException {
    String unit = part.of(path, mountPoint);
    for (String relative : ImmutableSet.of(unit, TemporaryNames.finalNameOf(unit))) {
      PathLocation locations =
          relative.equals(path) || !relative.startsWith(mountPoint)
              ? null
              : locator.locate(relative);
      Optional<Presence.Found> found =
          locations == null ? Optional.empty() : presence.find(locations);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static PathLocation firstOf(PathLocation locations, Optional<Presence.Found> found) {
    return found
        .map(here -> new PathLocation(locations, here.location.getNameserviceId()))
        .orElse(locations);
  }
}
