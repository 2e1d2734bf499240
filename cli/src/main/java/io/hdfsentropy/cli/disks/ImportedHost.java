package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.stream.Collectors.joining;

import io.hdfsentropy.cli.disks.inventory.HostInventory;
import io.hdfsentropy.core.text.Figures;
import io.hdfsentropy.support.disks.MeasuredRow;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.io.UserFiles;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Turns one host's saved files into its row, and notes what the operator should check in it. */
final class ImportedHost {
  private static final int MAX_FILE_BYTES = 16 << 20;

  private final String host;
  private final LocalDate today;
  private final Consumer<String> notes;
  private final HostInventory inventory;
  private final Map<String, Path> folderByKind = new HashMap<>();
  private final Set<Path> folders = new LinkedHashSet<>();

  ImportedHost(String host, LocalDate today, Consumer<String> notes) {
    this.host = host;
    this.today = today;
    this.notes = notes;
    this.inventory = new HostInventory(today, notes);
  }

  /** The folder is the one that the host is named after; empty if the host was given. */
  void read(String file, Optional<Path> folder) throws InputException {
    int results = inventory.rateResults();
    int disks = inventory.disksWithHours();
    inventory.add(file, UserFiles.read(file, MAX_FILE_BYTES));
    if (!folder.isPresent()) {
      return;
    }
    folders.add(folder.get());
    if (inventory.rateResults() > results) {
      requireOnePlace(file, "rates", folder.get());
    }
    if (inventory.disksWithHours() > disks) {
      requireOnePlace(file, "hours", folder.get());
    }
  }

  /** Notes where the row comes from and what it lacks, and returns it. */
  MeasuredRow finish() {
    noteOrigin();
    noteGaps();
    return MeasuredRow.builder(host)
        .bytesPerSecond(inventory.bytesPerSecond())
        .powerOnHours(inventory.powerOnHours())
        .asOf(inventory.asOf())
        .build();
  }

  /** Refuses one kind of result in two places, which likely means two hosts or two dates. */
  private void requireOnePlace(String file, String kind, Path folder) throws InputException {
    Path first = folderByKind.putIfAbsent(kind, folder);
    if (first != null && !HostFolders.isSamePlace(first, folder)) {
      throw new InputException(
          file,
          "its host also has "
              + kind
              + " in "
              + quote(first.toString())
              + "; rename one folder, or give --host if they are one host");
    }
  }

  private void noteOrigin() {
    if (!folders.isEmpty()) {
      notes.accept(
          host
              + " has "
              + Figures.count(inventory.rateResults(), "measured rate")
              + " and "
              + Figures.count(inventory.disksWithHours(), "disk")
              + " with hours, and is named after "
              + folders.stream().map(folder -> quote(folder.toString())).collect(joining(" and ")));
    }
  }

  private void noteGaps() {
    if (!inventory.bytesPerSecond().isPresent()) {
      notes.accept(
          host
              + " has no result from fio, hdparm or dd; fill in its rate_mb_per_s before you use"
              + " the file");
    } else if (inventory.measuredTargets() < inventory.disksWithHours()) {
      notes.accept(
          host
              + " has "
              + inventory.disksWithHours()
              + " disks but rates for "
              + Figures.count(inventory.measuredTargets(), "path")
              + "; its rate is too low unless that covers every data disk");
    }
    if (!inventory.powerOnHours().isPresent()) {
      notes.accept(host + " has no power-on hours, so its disks count as new");
    }
    inventory
        .asOf()
        .filter(day -> day.isBefore(today.minusYears(1)))
        .ifPresent(
            day ->
                notes.accept(host + " was read on " + day + ", and its hours grow from that day"));
  }
}
