package io.hdfsentropy.support.disks;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.collect.Maps;
import com.google.common.hash.Hashing;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.rates.HostPattern;
import io.hdfsentropy.core.rates.RateRow;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Reads the operator's description of the disks: all of it, or nothing and the reason why. */
public final class DisksFile {
  public static final int MAX_BYTES = 32 << 20;

  static final int MAX_ROWS = 100_000;

  /** Every glob may be tried against every node, so they have a bound of their own. */
  static final int MAX_GLOBS = 1_000;

  private DisksFile() {}

  /** Parses a file's content with the default reliability model. */
  public static RateTable parse(String fileName, byte[] content) throws DisksFileException {
    return parse(fileName, content, Settings.RELIABILITY.defaultValue());
  }

  /** Parses a file's content; the name is for messages only. */
  public static RateTable parse(String fileName, byte[] content, ReliabilityModel model)
      throws DisksFileException {
    if (content.length > MAX_BYTES) {
      throw new DisksFileException(fileName, "larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    Sheet sheet = Sheet.read(fileName, UserText.decode(content));
    if (sheet.rows.isEmpty()) {
      throw new DisksFileException(fileName, "has a header but no rows");
    }
    RowReader reader = new RowReader(fileName, new NumberReader(sheet), model);
    Map<Map.Entry<HostPattern, Optional<String>>, RateRow> rows = new LinkedHashMap<>();
    int globs = 0;
    for (Sheet.Row cells : sheet.rows) {
      RateRow row = reader.read(cells);
      RateRow earlier = rows.putIfAbsent(Maps.immutableEntry(row.host(), row.storageType()), row);
      if (earlier != null && !earlier.agreesWith(row)) {
        throw new DisksFileException(
            fileName,
            row.line(),
            quote(row.host().host()) + " has other values on line " + earlier.line());
      }
      if (earlier == null && row.host().isGlob() && ++globs > MAX_GLOBS) {
        throw new DisksFileException(fileName, row.line(), "more than " + MAX_GLOBS + " globs");
      }
    }
    return new RateTable(
        new ArrayList<>(rows.values()),
        sheet.ignoredColumns,
        Hashing.sha256().hashBytes(content).toString(),
        model);
  }
}
