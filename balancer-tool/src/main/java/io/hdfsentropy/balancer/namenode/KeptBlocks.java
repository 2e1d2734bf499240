package io.hdfsentropy.balancer.namenode;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.admin.AdminProtocol;
import io.hdfsentropy.support.admin.AnyMonitor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.ipc.RemoteException;

/** Finds the blocks under the kept paths, which only a NameNode's monitor can do cheaply. */
public final class KeptBlocks {
  private final AnyMonitor monitor;

  /** The kept paths that exist. On most clusters there is none, and so nothing to ask. */
  private final List<String> paths = new ArrayList<>();

  private final boolean canBeToldApart;

  public KeptBlocks(Nameservice nameservice, List<String> keptPaths) throws IOException {
    this.monitor = nameservice.monitor;
    for (String path : keptPaths) {
      if (nameservice.fs.exists(new Path(path))) {
        paths.add(path);
      }
    }
    this.canBeToldApart = !paths.isEmpty() && answers();
  }

  public Optional<String> warning() {
    return paths.isEmpty() || canBeToldApart
        ? Optional.empty()
        : Optional.of(
            "Warning: without hdfs-entropy's monitor, the replicas under "
                + UserText.some(Lists.transform(paths, UserText::quote))
                + " cannot be told apart, and move like any other.");
  }

  /** Returns those of the blocks, or block groups, that are kept. */
  public Set<Long> among(Collection<Long> ids) throws IOException {
    Set<Long> kept = new HashSet<>();
    if (canBeToldApart) {
      for (List<Long> some : Iterables.partition(ids, AdminProtocol.MAX_KEPT_BLOCKS)) {
        ask(some)
            .orElseThrow(() -> new IOException("No NameNode tells the kept blocks any more"))
            .path("kept")
            .forEach(id -> kept.add(id.asLong()));
      }
    }
    return kept;
  }

  private boolean answers() throws IOException {
    try {
      return ask(ImmutableList.of()).isPresent();
    } catch (RemoteException e) {
      if (MeasuredRates.isRefusal(e)) {
        return false;
      }
      throw e;
    }
  }

  private Optional<JsonNode> ask(List<Long> ids) throws IOException {
    List<String> command = Lists.newArrayList(AdminProtocol.KEPT_BLOCKS, String.join(",", paths));
    ids.forEach(id -> command.add(id.toString()));
    return monitor.ask(command);
  }
}
