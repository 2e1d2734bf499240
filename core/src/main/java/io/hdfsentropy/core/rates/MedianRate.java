package io.hdfsentropy.core.rates;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Lists;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeStorage;
import io.hdfsentropy.core.model.ReliabilityModel;
import io.hdfsentropy.core.stats.Medians;
import java.util.List;
import java.util.OptionalDouble;

/** What is assumed of a node whose rate neither a row nor a measurement gives. */
public final class MedianRate {
  private final NodeRate median;

  /** Empty unless some nodes have measured their disks one by one. */
  private final OptionalDouble bytesPerSecondOfADisk;

  /** The storages are those of one type whose rates are known, and there must be one at least. */
  MedianRate(List<NodeStorage> known, ReliabilityModel model) {
    List<NodeRate> rates = Lists.transform(known, NodeStorage::rate);
    NodeRate.Builder medians =
        NodeRate.builder()
            .diskBytesPerSecond(Medians.of(rates, NodeRate::diskBytesPerSecond))
            .powerOnHours(Medians.of(rates, NodeRate::powerOnHours))
            .lifeHours(Medians.of(rates, NodeRate::lifeHours))
            .model(model)
            .source(NodeRate.Source.MEDIAN);
    if (rates.stream().anyMatch(rate -> rate.observedReliability().isPresent())) {
      medians.observedReliability(Medians.of(rates, NodeRate::reliability));
    }
    linkOf(known).ifPresent(medians::linkBytesPerSecond);
    median = medians.build();
    List<NodeStorage> measured =
        known.stream()
            .filter(
                storage ->
                    storage.rate().source() == NodeRate.Source.MEASURED
                        && hasSeparateDisks(storage))
            .collect(toImmutableList());
    bytesPerSecondOfADisk =
        measured.isEmpty()
            ? OptionalDouble.empty()
            : OptionalDouble.of(
                Medians.of(
                    measured,
                    storage -> storage.rate().diskBytesPerSecond() / storage.disks().size()));
  }

  /** The median speed of the nodes' links; empty unless most of them are known. */
  public static OptionalDouble linkOf(List<NodeStorage> group) {
    List<NodeStorage> linked =
        group.stream()
            .filter(storage -> storage.rate().linkBytesPerSecond().isPresent())
            .collect(toImmutableList());
    return 2 * linked.size() > group.size()
        ? OptionalDouble.of(
            Medians.of(linked, storage -> storage.rate().linkBytesPerSecond().getAsDouble()))
        : OptionalDouble.empty();
  }

  /** What the node's row or its report does say of it is kept. */
  NodeRate assumeFor(NodeStorage storage) {
    NodeRate own = storage.rate();
    NodeRate.Builder rate =
        own.powerOnHours() > 0
            ? own.toBuilder()
                .diskBytesPerSecond(median.diskBytesPerSecond())
                .source(median.source())
            : median.toBuilder().weight(own.weight());
    if (hasSeparateDisks(storage)) {
      bytesPerSecondOfADisk.ifPresent(
          each -> rate.diskBytesPerSecond(each * storage.disks().size()));
    }
    median.linkBytesPerSecond().ifPresent(rate::linkBytesPerSecond);
    own.linkBytesPerSecond().ifPresent(rate::linkBytesPerSecond);
    own.maxTasks().ifPresent(rate::maxTasks);
    return rate.build();
  }

  /** A single directory may be an array or a pool of any number of disks. */
  private static boolean hasSeparateDisks(NodeStorage storage) {
    return storage.disks().size() > 1;
  }
}
