package io.hdfsentropy.cli.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import io.hdfsentropy.cli.common.Subcommand;
import io.hdfsentropy.support.disks.DisksWriter;
import io.hdfsentropy.support.disks.MeasuredRow;
import java.util.List;

/** A command whose output is a valid disks file, even when its messages are mixed in. */
abstract class DisksFileSubcommand extends Subcommand {
  /** The value of --host, as a row spells it. */
  final String hostFlag(String name) {
    return DisksWriter.hostCell(name)
        .orElseThrow(() -> misuse("--host " + quote(name) + " is not a host name or an address"));
  }

  /** Prints in one piece, so that no other worker's header comes between header and rows. */
  final void printRows(List<MeasuredRow> rows) {
    out().print(DisksWriter.write(rows));
    out().flush();
  }

  /** Prints a message as a comment, because hdfs --workers mixes it into the disks file. */
  final void note(String message) {
    err().println("# " + message);
  }
}
