package io.hdfsentropy.cli.disks.probe;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static io.hdfsentropy.core.text.UserText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import io.hdfsentropy.support.disks.MeasuredRow;
import io.hdfsentropy.support.host.BlockDevices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Measures this host's disks for {@code disks probe}. */
public final class HostProbe {
  private static final Duration SMARTCTL_LIMIT = Duration.ofSeconds(10);

  /** These file systems may accept O_DIRECT and still answer from memory. */
  private static final ImmutableSet<String> MEMORY_BACKED = ImmutableSet.of("tmpfs", "zfs");

  private final ReadRateMeter meter;
  private final Smartctl smartctl;
  private final BlockDevices blockDevices;
  private final Consumer<String> notes;

  /**
   * Writes at most so many bytes on each device. Without a program named for it, smartctl is the
   * installed one. Each note is a line that the operator should read before trusting the rows.
   */
  public HostProbe(
      Duration time, long maxBytes, @Nullable String smartctl, Consumer<String> notes) {
    this(
        new ReadRateMeter(time, maxBytes, notes),
        smartctl == null ? Smartctl.installedProgram() : smartctl,
        new BlockDevices(Paths.get("/sys")),
        notes);
  }

  HostProbe(
      ReadRateMeter meter, String smartctl, BlockDevices blockDevices, Consumer<String> notes) {
    this.meter = meter;
    this.smartctl = new Smartctl(smartctl, SMARTCTL_LIMIT, notes);
    this.blockDevices = blockDevices;
    this.notes = notes;
  }

  /** A row for each storage type among these entries of dfs.datanode.data.dir. */
  public List<MeasuredRow> measure(String host, List<String> entries, LocalDate today)
      throws IOException, InterruptedException {
    List<DataDirectory> onDisks = onDisks(entries);
    List<DataDevice> devices = DataDevice.group(onDisks, blockDevices);
    Multimap<String, DataDevice> byType = MultimapBuilder.treeKeys().arrayListValues().build();
    for (DataDevice device : devices) {
      noteOddities(device);
      device.storageTypes.forEach(type -> byType.put(type, device));
    }
    // A row without a type covers every type, also one that was left out.
    boolean severalTypes = byType.keySet().size() > 1 || onDisks.size() < entries.size();
    Map<Path, Double> rates =
        meter.measure(Lists.transform(devices, DataDevice::measuredDirectory));
    List<MeasuredRow> rows = new ArrayList<>();
    for (String type : byType.keySet()) {
      OptionalDouble hours = meanHours(byType.get(type), today);
      rows.add(
          MeasuredRow.builder(host)
              .bytesPerSecond(totalRate(byType.get(type), rates))
              .powerOnHours(hours)
              .asOf(hours.isPresent() ? Optional.of(today) : Optional.empty())
              .storageType(severalTypes ? Optional.of(type) : Optional.empty())
              .build());
    }
    return rows;
  }

  private static OptionalDouble totalRate(Collection<DataDevice> devices, Map<Path, Double> rates) {
    return devices.stream()
        .mapToDouble(device -> requireNonNull(rates.get(device.measuredDirectory())))
        .reduce(Double::sum);
  }

  private OptionalDouble meanHours(Collection<DataDevice> devices, LocalDate today)
      throws InterruptedException {
    ImmutableList<String> disks =
        devices.stream().flatMap(device -> device.disks.stream()).collect(toImmutableList());
    OptionalDouble hours = smartctl.meanHours(disks, today);
    if (!hours.isPresent()) {
      notes.accept(
          "power_on_hours stays empty, which means new disks; it takes smartctl, run as root");
    }
    return hours;
  }

  private List<DataDirectory> onDisks(List<String> entries) throws IOException {
    List<DataDirectory> found = new ArrayList<>();
    for (String entry : entries) {
      Optional<DataDirectory> directory = DataDirectory.parse(entry);
      if (directory.isPresent()) {
        found.add(directory.get());
      } else {
        notes.accept(quote(entry) + " is not on a disk, and is left out");
      }
    }
    if (found.isEmpty()) {
      throw new IOException("no data directory is on a disk");
    }
    return found;
  }

  private void noteOddities(DataDevice device) throws IOException {
    String names =
        device.directories.stream().map(path -> quote(path.toString())).collect(joining(", "));
    if (device.directories.size() > 1) {
      notes.accept(names + " are on one device, which counts once");
    }
    String fileSystem = Files.getFileStore(device.measuredDirectory()).type();
    if (MEMORY_BACKED.contains(fileSystem)) {
      notes.accept(
          names + ": " + fileSystem + " may answer from memory, so the rate may not be a disk's");
    }
  }
}
