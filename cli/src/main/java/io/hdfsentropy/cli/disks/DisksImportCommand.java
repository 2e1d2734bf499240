package io.hdfsentropy.cli.disks;

import io.hdfsentropy.support.disks.MeasuredRow;
import io.hdfsentropy.support.io.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = "Print the disks file from saved measurements of rates and hours.",
    footer = {
      "",
      "Example:",
      "  hdfs entropy disks import inventory/dn01 inventory/dn02 > disks.csv"
    })
final class DisksImportCommand extends DisksFileSubcommand {
  @Option(
      names = "--host",
      paramLabel = "NAME",
      description = "The host that all the files describe. Default: the name of each one's folder.")
  @Nullable String host;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description =
          "Files or folders with the output of fio, hdparm -t, dd, smartctl or nvme smart-log.")
  List<String> paths = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    if (host == null && paths.contains(InventoryFiles.STANDARD_INPUT)) {
      throw misuse("standard input needs --host");
    }
    InventoryFiles files =
        new InventoryFiles(Optional.ofNullable(host).map(this::hostFlag), this::note);
    for (String path : paths) {
      files.add(path);
    }
    boolean refusedAny = false;
    List<MeasuredRow> rows = new ArrayList<>();
    for (Map.Entry<String, Collection<String>> entry : files.byHost().entrySet()) {
      ImportedHost imported = new ImportedHost(entry.getKey(), today(), this::note);
      for (String file : entry.getValue()) {
        try {
          imported.read(file, files.hostFolder(file));
        } catch (InputException e) {
          // The others are still read, so that one run names every bad file.
          refusedAny = true;
          err().println("Refused " + e.getMessage());
        }
      }
      if (!refusedAny) {
        rows.add(imported.finish());
      }
    }
    if (refusedAny) {
      throw new IOException("printed no rows; correct or leave out the files refused above");
    }
    printRows(rows);
    return OK;
  }
}
