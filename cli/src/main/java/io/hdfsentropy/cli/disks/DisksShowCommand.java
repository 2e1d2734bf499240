package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Comparator.comparing;

import com.google.common.collect.Ordering;
import com.google.common.net.HostAndPort;
import io.hdfsentropy.cli.common.JsonSubcommand;
import io.hdfsentropy.cli.common.LiveCluster;
import io.hdfsentropy.cli.nodes.NodeListing;
import io.hdfsentropy.core.measure.MeasuredNode;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.admin.ClusterMeasurements;
import io.hdfsentropy.support.disks.DisksWriter;
import io.hdfsentropy.support.disks.MeasuredRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "show",
    description =
        "List each node's rate and where it comes from, and each measured disk with its load. It"
            + " needs a superuser.",
    footer = {"", "Example:", "  hdfs entropy disks show --csv > measured.csv"})
final class DisksShowCommand extends JsonSubcommand {
  @Option(names = "--csv", description = "Print the measured rates as a disks file.")
  boolean csv;

  @Override
  public Integer call() throws IOException {
    if (csv && json) {
      throw misuse("--csv and --json cannot be given together");
    }
    LiveCluster cluster = environment().cluster();
    // The shell may have emptied the disks file already, to put this output into it.
    RateTable table = csv ? RateTable.EMPTY : environment().disks(null);
    ClusterMeasurements measurements = ClusterMeasurements.ask(cluster.anyMonitor());
    NodeListing listing = cluster.nodesWith(measurements);
    List<NodeStorage> storages =
        Ordering.from(
                comparing((NodeStorage storage) -> storage.node().host())
                    .thenComparingInt(storage -> storage.node().port()))
            .sortedCopy(listing.storages(table, /* maxFullness= */ 1).values());
    DiskListing disks = new DiskListing(storages, listing.names(), measurements.loads);
    if (csv) {
      printAsFile(storages, listing.names(), measurements.nodes());
    } else if (json) {
      print(disks.toJson().put("settled", measurements.settled));
    } else {
      disks.printTo(out());
    }
    if (!measurements.settled) {
      err().println("# Some DataNodes are still measuring their disks.");
    } else if (measurements.loads.isEmpty()) {
      err()
          .println(
              "# No DataNode reports its disks; conf/hdfs-entropy-datanode-site.xml switches that"
                  + " on.");
    }
    return OK;
  }

  private void printAsFile(
      List<NodeStorage> storages, NodeNames names, Map<String, MeasuredNode> measured)
      throws IOException {
    boolean hasTypes = storages.stream().map(NodeStorage::storageType).distinct().count() > 1;
    List<MeasuredRow> rows = new ArrayList<>();
    for (NodeStorage storage : storages) {
      Optional<String> host = hostCell(storage.node(), names);
      NodeRate rate = storage.rate();
      // A row is for all of the node's disks, since a leaving disk's part is taken off it later.
      Optional<MeasuredNode.Total> total =
          Optional.ofNullable(measured.get(storage.node().id()))
              .flatMap(node -> node.totalOf(storage.allDisks()));
      if (host.isPresent() && total.isPresent()) {
        rows.add(
            MeasuredRow.builder(host.get())
                .bytesPerSecond(OptionalDouble.of(total.get().bytesPerSecond))
                .storageType(hasTypes ? Optional.of(storage.storageType()) : Optional.empty())
                .linkBytesPerSecond(rate.linkBytesPerSecond())
                .build());
      } else {
        err()
            .println(
                "# No row for "
                    + quote(names.of(storage.node()))
                    + ", as its "
                    + storage.storageType()
                    + " storage is not measured.");
      }
    }
    if (rows.isEmpty()) {
      throw new IOException("no DataNode has measured its disks, so there is no row to write");
    }
    out().print(DisksWriter.write(rows));
    out().flush();
  }

  /**
   * A host name that several nodes share, or that no row can hold, gives way to the address and
   * port.
   */
  private static Optional<String> hostCell(ClusterNode node, NodeNames names) {
    Optional<String> byName =
        names.of(node).equals(node.host()) ? DisksWriter.hostCell(node.host()) : Optional.empty();
    return byName.isPresent()
        ? byName
        : DisksWriter.hostCell(HostAndPort.fromParts(node.ipAddress(), node.port()).toString());
  }
}
