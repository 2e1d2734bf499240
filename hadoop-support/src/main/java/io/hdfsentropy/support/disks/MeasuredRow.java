package io.hdfsentropy.support.disks;

import com.google.auto.value.AutoValue;
import java.time.LocalDate;
import java.util.Optional;
import java.util.OptionalDouble;

/** A row for {@link DisksWriter}, with as much as is known of a node's disks. */
@AutoValue
public abstract class MeasuredRow {
  /** The host, spelt as {@link DisksWriter#hostCell} returns it. */
  abstract String host();

  abstract OptionalDouble bytesPerSecond();

  abstract OptionalDouble powerOnHours();

  abstract Optional<LocalDate> asOf();

  abstract Optional<String> storageType();

  abstract OptionalDouble linkBytesPerSecond();

  public static Builder builder(String host) {
    return new AutoValue_MeasuredRow.Builder().host(host);
  }

  /** Builds a {@link MeasuredRow}; a cell that is not set stays empty. */
  @AutoValue.Builder
  public abstract static class Builder {
    abstract Builder host(String value);

    public abstract Builder bytesPerSecond(OptionalDouble value);

    public abstract Builder powerOnHours(OptionalDouble value);

    public abstract Builder asOf(Optional<LocalDate> value);

    public abstract Builder storageType(Optional<String> value);

    public abstract Builder linkBytesPerSecond(OptionalDouble value);

    public abstract MeasuredRow build();
  }
}
