package io.hdfsentropy.cli.disks;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import io.hdfsentropy.cli.common.TextTable;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeNames;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.io.Json;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The nodes' rates and their disks, as text and as JSON. A node is listed once for each storage
 * type.
 */
final class DiskListing {
  private static final String UNREPORTED = "unreported";

  private final List<NodeStorage> storages;
  private final NodeNames names;
  private final Map<String, NodeLoad> loads;

  DiskListing(List<NodeStorage> storages, NodeNames names, Map<String, NodeLoad> loads) {
    this.storages = storages;
    this.names = names;
    this.loads = loads;
  }

  void printTo(PrintWriter out) {
    TextTable table =
        new TextTable(
            "llrlrrrrl",
            "node or disk",
            "type or device",
            "MB/s",
            "source",
            "reliability",
            "busy",
            "streams",
            "latency",
            "");
    for (NodeStorage storage : storages) {
      NodeRate rate = storage.rate();
      table.add(
          names.of(storage.node()),
          storage.storageType(),
          rate.isKnown() ? Figures.megabytes(rate.bytesPerSecond()) : "?",
          rate.source().word,
          rate.isKnown() ? Figures.percent(rate.reliability()) : "",
          "",
          "",
          "",
          remarksOn(rate));
      for (Disk disk : byDirectory(storage)) {
        figuresOf(storage, disk)
            .ifPresent(figures -> addRow(table, figures, loadOf(storage, disk)));
      }
    }
    table.printTo(out);
  }

  ObjectNode toJson() {
    ObjectNode report = Json.report();
    ArrayNode nodes = report.putArray("nodes");
    for (NodeStorage storage : storages) {
      NodeRate rate = storage.rate();
      ObjectNode node =
          nodes
              .addObject()
              .put("host", storage.node().host())
              .put("address", storage.node().ipAddress())
              .put("port", storage.node().port())
              .put("storageType", storage.storageType())
              .put(
                  "rateMbPerS", rate.isKnown() ? Double.valueOf(rate.bytesPerSecond() / 1e6) : null)
              .put("source", rate.source().word)
              .put("reliability", rate.reliability());
      rate.measuredBytesPerSecond()
          .ifPresent(measured -> node.put("measuredMbPerS", measured / 1e6));
      rate.linkBytesPerSecond()
          .ifPresent(link -> node.put("linkGbitPerS", link / Figures.BYTES_PER_GBIT));
      ArrayNode disks = node.putArray("disks");
      for (Disk disk : storage.allDisks()) {
        ObjectNode entry =
            disks
                .addObject()
                .put("storageId", disk.id())
                .put("capacityBytes", disk.capacityBytes())
                .put("usedBytes", disk.usedBytes())
                .put("state", UNREPORTED);
        figuresOf(storage, disk).ifPresent(figures -> addFigures(entry, figures));
        loadOf(storage, disk).ifPresent(load -> addLoad(entry, load));
      }
    }
    return report;
  }

  private List<Disk> byDirectory(NodeStorage storage) {
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(
            disk -> figuresOf(storage, disk).map(MeasuredDisk::directory).orElse("")),
        storage.allDisks());
  }

  private Optional<MeasuredDisk> figuresOf(NodeStorage storage, Disk disk) {
    return Optional.ofNullable(loads.get(storage.node().id()))
        .filter(load -> load.node.indexOf(disk.id()) >= 0)
        .map(load -> load.node.disks.get(load.node.indexOf(disk.id())));
  }

  private Optional<DiskLoad> loadOf(NodeStorage storage, Disk disk) {
    return Optional.ofNullable(loads.get(storage.node().id()))
        .flatMap(load -> load.ofDisk(load.node.indexOf(disk.id())));
  }

  private static String remarksOn(NodeRate rate) {
    List<String> remarks = new ArrayList<>();
    if (rate.source() == NodeRate.Source.DISKS_FILE) {
      rate.measuredBytesPerSecond()
          .ifPresent(measured -> remarks.add("measured " + Figures.rate(measured)));
    }
    rate.linkBytesPerSecond()
        .ifPresent(link -> remarks.add("link " + Figures.gigabits(link) + " Gb/s"));
    if (rate.bytesPerSecond() < rate.diskBytesPerSecond()) {
      remarks.add("the disks could give " + Figures.rate(rate.diskBytesPerSecond()));
    }
    return String.join(", ", remarks);
  }

  private static void addRow(TextTable table, MeasuredDisk disk, Optional<DiskLoad> load) {
    table.add(
        "  " + disk.directory(),
        String.join(",", disk.devices()),
        disk.isMeasured() ? Figures.megabytes(disk.bytesPerSecond()) : "?",
        disk.provisional() ? "provisional" : Figures.word(disk.state()),
        disk.isMeasured() ? Figures.percent(disk.reliability()) : "",
        load.map(now -> Figures.percent(now.busy())).orElse(""),
        load.map(now -> Figures.decimal(now.streams(), 0)).orElse(""),
        load.map(now -> Figures.decimal(1000 * now.latencySeconds(), 1) + " ms").orElse(""),
        disk.health().isAvoided()
            ? disk.health().explained()
            : load.filter(DiskLoad::isSlow)
                .map(now -> Figures.decimal(now.slowdown(), 1) + " times slower at present")
                .orElse(""));
  }

  private static void addFigures(ObjectNode entry, MeasuredDisk disk) {
    entry.put("state", Figures.word(disk.state())).put("directory", disk.directory());
    entry
        .put("health", Figures.word(disk.health().condition()))
        .put("reason", disk.health().reason())
        .put("drained", disk.health().drained());
    disk.devices().forEach(entry.putArray("devices")::add);
    if (disk.isMeasured()) {
      entry
          .put("rateMbPerS", disk.bytesPerSecond() / 1e6)
          .put("reliability", disk.reliability())
          .put("provisional", disk.provisional());
    }
  }

  private static void addLoad(ObjectNode entry, DiskLoad load) {
    entry
        .put("busy", load.busy())
        .put("streams", load.streams())
        .put("latencyMs", 1000 * load.latencySeconds())
        .put("readMbPerS", load.readBytesPerSecond() / 1e6)
        .put("slowdown", load.slowdown());
  }
}
