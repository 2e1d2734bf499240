package io.hdfsentropy.router;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.CharMatcher;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Collections2;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.server.federation.resolver.PathLocation;
import org.apache.hadoop.hdfs.server.federation.resolver.RemoteLocation;
import org.apache.hadoop.hdfs.server.federation.resolver.order.DestinationOrder;
import org.apache.hadoop.ipc.EntropyCallBridge;
import org.jspecify.annotations.Nullable;

/**
 * Lets a rename through only if it will happen in every nameservice that has the source. The Router
 * renames in each on its own, and reports success if any of them succeeds.
 */
final class Renames {
  private final Affinity.Locator locator;
  private final Presence presence;

  /** The Router resolves a rename's source first. An entry goes when its call does. */
  private final Cache<Object, Source> sourcesByCall = CacheBuilder.newBuilder().weakKeys().build();

  private final class Source {
    final String path;
    final PathLocation locations;
    boolean isDirectory;
    private @Nullable List<Presence.Found> parts;

    Source(String path, PathLocation locations) {
      this.path = path;
      this.locations = locations;
    }

    /** A file has one part, and a directory one in each nameservice that has it. */
    List<Presence.Found> parts() throws IOException {
      if (parts == null) {
        Optional<Presence.Found> first = presence.find(locations);
        isDirectory = first.isPresent() && first.get().status.isDirectory();
        parts =
            isDirectory
                ? presence.findAll(locations)
                : first.map(ImmutableList::of).orElseGet(ImmutableList::of);
      }
      return parts;
    }
  }

  Renames(Affinity.Locator locator, Presence presence) {
    this.locator = locator;
    this.presence = presence;
  }

  /**
   * Takes each path of a rename, under whatever mount point, and returns its locations.
   *
   * @param intoDirectory whether a target that is a directory takes the source in, or is replaced
   * @param faultTolerant whether a file may be renamed while a nameservice does not answer
   */
  PathLocation apply(
      String path, PathLocation locations, boolean intoDirectory, boolean faultTolerant)
      throws IOException {
    Source source =
        sourcesByCall
            .asMap()
            .computeIfAbsent(EntropyCallBridge.currentCall(), call -> new Source(path, locations));
    if (!WeightedOrders.partOf(source.locations).isPresent()
        && !WeightedOrders.partOf(locations).isPresent()) {
      return locations;
    }
    try {
      if (path.equals(source.path)) {
        return narrow(locations, source.parts());
      }
      if (!source.parts().isEmpty()) {
        check(source, path, locations, intoDirectory, faultTolerant);
      }
    } catch (Refusal e) {
      throw new IOException(
          "Rename of "
              + quote(source.path)
              + " to "
              + quote(path)
              + " is not allowed: "
              + e.getMessage(),
          e);
    } catch (IOException e) {
      // The part of a directory that is in the silent nameservice would stay behind.
      if (!faultTolerant || source.isDirectory) {
        throw e;
      }
    }
    return locations;
  }

  private void check(
      Source source, String path, PathLocation target, boolean intoDirectory, boolean faultTolerant)
      throws IOException, Refusal {
    Set<String> holders = nameservicesOf(source.parts());
    Set<String> unreachable = Sets.difference(holders, target.getNamespaces());
    refuseIf(!unreachable.isEmpty(), "the target's mount point does not lead to " + unreachable);
    boolean isSplit = holders.size() > 1;
    refuseIf(
        isSplit
            && !(keepsDirectoriesEverywhere(source.locations)
                && keepsDirectoriesEverywhere(target)),
        "the source is in "
            + holders
            + ", and only mount points that keep each directory in all their nameservices can"
            + " rename such a one");

    // A rename in one nameservice is whole whatever the others say, or fail to say.
    Predicate<IOException> mayBeIgnored =
        failure -> !isSplit && (faultTolerant || Presence.isRefusal(failure));
    List<Presence.Found> existing = presence.findAll(target, mayBeIgnored);
    boolean goesInside =
        intoDirectory
            && !existing.isEmpty()
            && existing.stream().allMatch(found -> found.status.isDirectory());
    if (goesInside) {
      // Where the directory is lacking, the source would take its name, and hide it.
      requireDirectory(holders, existing, path, target);
      String name = source.path.substring(source.path.lastIndexOf('/'));
      PathLocation inside = locator.locate(CharMatcher.is('/').trimTrailingFrom(path) + name);
      requireFreeName(
          holders, inside == null ? ImmutableList.of() : presence.findAll(inside, mayBeIgnored));
    } else {
      requireFreeName(holders, existing);
    }
    if (isSplit) {
      PathLocation directory = goesInside ? target : parentOf(target);
      List<Presence.Found> directories = presence.findAll(directory);
      if (directories.isEmpty()) {
        // Every NameNode then refuses, in the way that callers know.
        return;
      }
      requireDirectory(holders, directories, directory.getDefaultLocation().getSrc(), target);
      for (PathLocation changed : ImmutableList.of(parentOf(source.locations), directory)) {
        presence.checkWritable(within(changed, holders));
      }
    }
  }

  /** Allows a taken name only if the source's nameservices, and no others, all have it alike. */
  private static void requireFreeName(Set<String> holders, List<Presence.Found> existing)
      throws Refusal {
    Set<String> takenIn = nameservicesOf(existing);
    long kinds =
        existing.stream()
            .map(
                found ->
                    found.status.isDirectory() ? Math.min(1, found.status.getChildrenNum()) : -1)
            .distinct()
            .count();
    refuseIf(
        !takenIn.isEmpty() && !(kinds == 1 && takenIn.equals(holders)),
        "the source is in " + holders + ", and its new name exists in " + takenIn);
  }

  private static void requireDirectory(
      Set<String> holders, List<Presence.Found> existing, String path, PathLocation target)
      throws Refusal {
    Set<String> lacking =
        Sets.difference(
            holders,
            nameservicesOf(Collections2.filter(existing, found -> found.status.isDirectory())));
    refuseIf(
        !lacking.isEmpty(),
        "the directory "
            + quote(path)
            + " is not in "
            + lacking
            + (keepsDirectoriesEverywhere(target)
                ? "; \"hdfs dfs -mkdir -p\" through the Router makes it there"
                : ""));
  }

  private static boolean keepsDirectoriesEverywhere(PathLocation locations) {
    return DestinationOrder.FOLDER_ALL.contains(locations.getDestinationOrder());
  }

  private static PathLocation narrow(PathLocation locations, List<Presence.Found> parts) {
    return parts.isEmpty() ? locations : within(locations, nameservicesOf(parts));
  }

  private static PathLocation within(PathLocation locations, Set<String> nameservices) {
    return withDestinations(
        locations,
        locations.getDestinations().stream()
            .filter(location -> nameservices.contains(location.getNameserviceId())));
  }

  private static PathLocation parentOf(PathLocation locations) {
    return withDestinations(
        locations,
        locations.getDestinations().stream()
            .map(
                child ->
                    new RemoteLocation(
                        child.getNameserviceId(),
                        parentOf(child.getDest()),
                        parentOf(child.getSrc()))));
  }

  private static String parentOf(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  private static PathLocation withDestinations(
      PathLocation locations, Stream<RemoteLocation> destinations) {
    return new PathLocation(
        locations.getSourcePath(),
        destinations.collect(toImmutableList()),
        locations.getDestinationOrder());
  }

  private static Set<String> nameservicesOf(Collection<Presence.Found> found) {
    return found.stream()
        .map(each -> each.location.getNameserviceId())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static void refuseIf(boolean holds, String reason) throws Refusal {
    if (holds) {
      throw new Refusal(reason);
    }
  }

  /** A rename that is not allowed. It is no IOException, which a mount point might tolerate. */
  private static final class Refusal extends Exception {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason);
    }
  }
}
