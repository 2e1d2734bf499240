package io.hdfsentropy.cli;

import static io.hdfsentropy.core.text.UserText.quote;

import io.hdfsentropy.core.disks.DisksWriter;
import io.hdfsentropy.core.disks.MeasuredRow;
import java.util.List;

/** A verb whose result is a disks file, even with its messages mixed in. */
abstract class DescribingVerb extends Verb {
  /** The value of --host, as a row spells it. */
  final String hostFlag(String name) {
    return DisksWriter.hostCell(name)
        .orElseThrow(() -> misuse("--host " + quote(name) + " is not a host name or an address"));
  }

  /** In one piece, so that no other worker's header comes between this header and its rows. */
  final void printRows(List<MeasuredRow> rows) {
    out().print(DisksWriter.write(rows));
    out().flush();
  }

  /** As a comment, because hdfs --workers mixes the messages into the disks file. */
  final void note(String message) {
    err().println("# " + message);
  }
}
