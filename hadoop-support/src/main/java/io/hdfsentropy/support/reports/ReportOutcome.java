package io.hdfsentropy.support.reports;

import java.util.Arrays;

/** What a NameNode has done with a DataNode's report. */
public enum ReportOutcome {
  ACCEPTED(0),
  /** The NameNode lacks the description that the load belongs to, as it does after a restart. */
  UNDESCRIBED(1),
  /** The NameNode knows no live DataNode of that UUID. */
  UNREGISTERED(2),
  /** The caller is not the DataNode that it claims to be. */
  REFUSED(3),
  TOO_SOON(4),
  MALFORMED(5);

  public final int code;

  ReportOutcome(int code) {
    this.code = code;
  }

  /** A code of a later release counts as a refusal. */
  public static ReportOutcome of(int code) {
    return Arrays.stream(values())
        .filter(outcome -> outcome.code == code)
        .findFirst()
        .orElse(REFUSED);
  }
}
