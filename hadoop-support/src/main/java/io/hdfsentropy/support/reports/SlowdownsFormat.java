package io.hdfsentropy.support.reports;

import com.google.common.base.Splitter;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.hdfsentropy.core.health.LoadKind;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.DiskLoad;
import io.hdfsentropy.core.text.Figures;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A node's or the cluster's typical slowdowns, as in "DISK/reads=0.91,DISK/test-reads=1.02". */
public final class SlowdownsFormat {
  public static final int MAX_CHARACTERS = 1_024;

  private static final Pattern ENTRY =
      Pattern.compile("([A-Z_]{1,16})/([a-z-]{1,16})=(\\d{1,3}\\.\\d\\d)");

  private SlowdownsFormat() {}

  public static String write(TypicalSlowdowns slowdowns) {
    StringJoiner text = new StringJoiner(",");
    slowdowns
        .values()
        .rowMap()
        .forEach(
            (type, byKind) ->
                byKind.forEach(
                    (kind, value) ->
                        text.add(
                            type
                                + "/"
                                + Figures.word(kind)
                                + "="
                                + Figures.decimal(Math.min(value, DiskLoad.MAX_SLOWDOWN), 2))));
    return text.toString();
  }

  /** Skips whatever it does not understand, such as a later release's kind of load. */
  public static TypicalSlowdowns read(String text) {
    Table<String, LoadKind, Double> values = HashBasedTable.create();
    for (String part : Splitter.on(',').split(text.length() <= MAX_CHARACTERS ? text : "")) {
      Matcher entry = ENTRY.matcher(part);
      if (entry.matches()) {
        Figures.constantOf(LoadKind.class, entry.group(2))
            .ifPresent(
                kind -> values.put(entry.group(1), kind, Double.parseDouble(entry.group(3))));
      }
    }
    return TypicalSlowdowns.of(values);
  }
}
