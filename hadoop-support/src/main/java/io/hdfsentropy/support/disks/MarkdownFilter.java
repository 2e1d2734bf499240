package io.hdfsentropy.support.disks;

import java.util.List;
import java.util.regex.Pattern;

/** Tells the rows below a header from the wiki's or chat's Markdown that was copied with them. */
final class MarkdownFilter {
  private static final Pattern FENCE = Pattern.compile("(`{3,}|~{3,}) ?\\w*");
  private static final Pattern TABLE_RULE = Pattern.compile("(:?-+:?)?");
  private static final Pattern NUMBER_START = Pattern.compile("\\.?\\d");

  private boolean afterClosingFence;

  /** Whether the record is Markdown. The caller must ask about every record, in order. */
  boolean drops(List<String> cells) {
    if (FENCE.matcher(String.join("", cells)).matches()) {
      afterClosingFence = !afterClosingFence;
      return true;
    }
    return cells.stream().allMatch(cell -> TABLE_RULE.matcher(cell).matches())
        || (afterClosingFence && !mayBeRow(cells));
  }

  /** A row that was added below the fence must not pass for prose. */
  private static boolean mayBeRow(List<String> cells) {
    return cells.size() > 1
        && cells.stream().anyMatch(cell -> NUMBER_START.matcher(cell).lookingAt());
  }
}
