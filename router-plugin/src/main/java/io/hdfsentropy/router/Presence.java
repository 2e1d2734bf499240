package io.hdfsentropy.router;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.UnresolvedLinkException;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.server.federation.resolver.PathLocation;
import org.apache.hadoop.hdfs.server.federation.resolver.RemoteLocation;
import org.apache.hadoop.hdfs.server.federation.router.RemoteMethod;
import org.apache.hadoop.hdfs.server.federation.router.RemoteParam;
import org.apache.hadoop.hdfs.server.federation.router.Router;
import org.apache.hadoop.ipc.EntropyCallBridge;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/** Asks the nameservices which of them has a path, as the calling user. */
final class Presence {

  static final class Found {
    final RemoteLocation location;
    final HdfsFileStatus status;

    Found(RemoteLocation location, HdfsFileStatus status) {
      this.location = location;
      this.status = status;
    }
  }

  private final Router router;

  /** The Router resolves a path several times in one call. An entry goes when its call does. */
  private final LoadingCache<Object, Map<String, Optional<Found>>> answersByCall =
      CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(() -> new HashMap<>()));

  Presence(Router router) {
    this.router = router;
  }

  /** Asks in the order given, so a path that is at its owner costs one question. */
  Optional<Found> find(PathLocation locations) throws IOException {
    Map<String, Optional<Found>> answers =
        answersByCall.getUnchecked(EntropyCallBridge.currentCall());
    String path = locations.getDefaultLocation().getSrc();
    if (!answers.containsKey(path)) {
      answers.put(path, askInTurn(locations.getDestinations()));
    }
    return requireNonNull(answers.get(path));
  }

  /** Fails unless every nameservice answers, except for those that are disabled. */
  List<Found> findAll(PathLocation locations) throws IOException {
    return findAll(locations, failure -> false);
  }

  /** Finds the path in every nameservice. One whose failure may be ignored counts as lacking it. */
  List<Found> findAll(PathLocation locations, Predicate<IOException> mayBeIgnored)
      throws IOException {
    List<Found> found = new ArrayList<>();
    for (RemoteLocation location : enabled(locations.getDestinations())) {
      try {
        HdfsFileStatus status = ask(location);
        if (status != null) {
          found.add(new Found(location, status));
        }
      } catch (IOException e) {
        if (!mayBeIgnored.test(e)) {
          throw e;
        }
      }
    }
    return found;
  }

  /** Throws the refusal of any nameservice in which the caller may not change the directory. */
  void checkWritable(PathLocation directory) throws IOException {
    RemoteMethod method =
        new RemoteMethod(
            "checkAccess",
            new Class<?>[] {String.class, FsAction.class},
            new RemoteParam(),
            FsAction.WRITE_EXECUTE);
    for (RemoteLocation location : directory.getDestinations()) {
      router.getRpcServer().getRPCClient().invokeSingle(location, method, Void.class);
    }
  }

  private List<RemoteLocation> enabled(List<RemoteLocation> locations) throws IOException {
    Set<String> disabled = router.getNamenodeResolver().getDisabledNamespaces();
    return locations.stream()
        .filter(location -> !disabled.contains(location.getNameserviceId()))
        .collect(toImmutableList());
  }

  /** Fails if only a nameservice that cannot be asked might have the path. */
  private Optional<Found> askInTurn(List<RemoteLocation> locations) throws IOException {
    IOException failure = null;
    for (RemoteLocation location : enabled(locations)) {
      try {
        HdfsFileStatus status = ask(location);
        if (status != null) {
          return Optional.of(new Found(location, status));
        }
      } catch (IOException e) {
        failure = isRefusal(e) ? failure : e;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return Optional.empty();
  }

  private @Nullable HdfsFileStatus ask(RemoteLocation location) throws IOException {
    return router
        .getRpcServer()
        .getRPCClient()
        .invokeSingle(
            location,
            new RemoteMethod("getFileInfo", new Class<?>[] {String.class}, new RemoteParam()),
            HdfsFileStatus.class);
  }

  /** Whether the failure is a refusal, which the client's own call will meet if it matters. */
  static boolean isRefusal(IOException e) {
    IOException cause =
        e instanceof RemoteException ? ((RemoteException) e).unwrapRemoteException() : e;
    return cause instanceof AccessControlException
        || cause instanceof FileNotFoundException
        || cause instanceof UnresolvedLinkException;
  }
}
