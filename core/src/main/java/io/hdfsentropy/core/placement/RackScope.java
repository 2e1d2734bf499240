package io.hdfsentropy.core.placement;

import com.google.auto.value.AutoValue;

/** The racks from which a node may be chosen. */
@AutoValue
public abstract class RackScope {
  /** No rack has an empty name, so this leaves none out. */
  public static final RackScope ANYWHERE = outside("");

  public abstract String rack();

  public abstract boolean isInside();

  public static RackScope inside(String rack) {
    return new AutoValue_RackScope(rack, true);
  }

  public static RackScope outside(String rack) {
    return new AutoValue_RackScope(rack, false);
  }

  final boolean contains(String otherRack) {
    return rack().equals(otherRack) == isInside();
  }
}
