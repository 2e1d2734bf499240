package io.hdfsentropy.core.forecast;

import com.google.auto.value.AutoValue;

/** Something that the operator may not want, and what to do about it. Neither has a full stop. */
@AutoValue
public abstract class Caution {
  public abstract String finding();

  public abstract String fix();

  static Caution of(String finding, String fix) {
    return new AutoValue_Caution(finding, fix);
  }

  public final String sentences() {
    return finding() + ". " + fix() + ".";
  }
}
