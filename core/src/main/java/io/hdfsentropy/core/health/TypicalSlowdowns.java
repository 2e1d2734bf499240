package io.hdfsentropy.core.health;

import com.google.auto.value.AutoValue;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Table;
import com.google.common.collect.TreeBasedTable;
import io.hdfsentropy.core.stats.Medians;
import java.util.Arrays;
import java.util.Collection;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

/**
 * The median slowdown of a node's or a cluster's disks, by storage type and kind of load. A
 * slowdown is relative to the disk's own rate, so disks of different generations compare.
 */
@AutoValue
public abstract class TypicalSlowdowns {
  public static final TypicalSlowdowns NONE = of(ImmutableTable.of());

  /** A node that is alone with some load has nobody to be compared with. */
  private static final int LEAST_NODES = 2;

  public abstract ImmutableTable<String, LoadKind, Double> values();

  public static TypicalSlowdowns of(Table<String, LoadKind, Double> values) {
    return new AutoValue_TypicalSlowdowns(ImmutableTable.copyOf(values));
  }

  public static TypicalSlowdowns ofCluster(Collection<TypicalSlowdowns> nodes) {
    return medianOf(nodes, LEAST_NODES);
  }

  static TypicalSlowdowns medianOf(Collection<TypicalSlowdowns> all, int leastCount) {
    Table<String, LoadKind, Double> medians = TreeBasedTable.create();
    for (String type :
        all.stream()
            .flatMap(each -> each.values().rowKeySet().stream())
            .collect(Collectors.toSet())) {
      for (LoadKind kind : LoadKind.values()) {
        double[] known =
            all.stream()
                .map(each -> each.get(type, kind))
                .filter(OptionalDouble::isPresent)
                .mapToDouble(OptionalDouble::getAsDouble)
                .toArray();
        if (known.length >= leastCount) {
          medians.put(type, kind, Medians.lower(Arrays.stream(known)).getAsDouble());
        }
      }
    }
    return of(medians);
  }

  OptionalDouble get(String storageType, LoadKind kind) {
    Double value = values().get(storageType, kind);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
