package io.hdfsentropy.core.rates;

import static io.hdfsentropy.core.model.TestNodes.disk;
import static io.hdfsentropy.core.model.TestNodes.node;
import static io.hdfsentropy.core.model.TestNodes.rates;
import static io.hdfsentropy.core.model.TestNodes.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ListMultimap;
import io.hdfsentropy.core.model.ClusterNode;
import io.hdfsentropy.core.model.Disk;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeState;
import io.hdfsentropy.core.model.NodeStorage;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class RateSnapshotTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 1, 1);

  @Test
  void everyRateSaysWhereItCameFrom() {
    ClusterNode tiered = node("c", "", disk("1", 0, 100), Disk.of("2", "ARCHIVE", 500, 0, 500));

    ListMultimap<String, NodeStorage> storages =
        rates(row("a", 100, 0), row("b", 300, 0))
            .storagesByType(List.of(plain("a"), plain("b"), tiered), 1, TODAY);

    assertThat(storages.get("DISK"))
        .extracting(storage -> storage.rate().source())
        .containsExactly(
            NodeRate.Source.DISKS_FILE, NodeRate.Source.DISKS_FILE, NodeRate.Source.MEDIAN);
    assertThat(storages.get("DISK").get(2).usage().rate()).isEqualTo(200e6);
    assertThat(storages.get("ARCHIVE").get(0).rate().source()).isEqualTo(NodeRate.Source.NONE);
    assertThat(storages.get("ARCHIVE").get(0).usage().rate()).as("its capacity").isEqualTo(500);
  }

  @Test
  void leavingNodeKeepsItsRateButIsNoPartOfTheMedian() {
    ClusterNode leaving = plain("b").with(NodeState.DECOMMISSIONING, plain("b").disks());

    List<NodeStorage> storages =
        rates(row("a", 100, 0), row("b", 900, 0))
            .storagesByType(List.of(plain("a"), leaving, plain("c")), 1, TODAY)
            .get("DISK");

    assertThat(storages)
        .extracting(storage -> storage.rate().bytesPerSecond())
        .containsExactly(100e6, 900e6, 100e6);
  }

  @Test
  void nodeIsTheSumOfItsDisksAndOtherFilesCountTowardsItsFullness() {
    ClusterNode node = node("a", "", disk("1", 10, 100), Disk.of("2", "DISK", 100, 20, 50));

    NodeStorage storage = rates().storagesByType(List.of(node), 0.9, TODAY).get("DISK").get(0);

    assertThat(storage.usage().usedBytes()).isEqualTo(30);
    assertThat(storage.usage().roomBytes()).isEqualTo(120);
    assertThat(storage.fullness()).isCloseTo(0.3, within(1e-9));
  }

  @Test
  void eachSnapshotHasTheNextVersion() {
    RateSnapshot first = rates();

    assertThat(first.next(RateTable.EMPTY).version).isEqualTo(first.version + 1);
  }

  private static ClusterNode plain(String name) {
    return node(name, "", disk("1", 0, 100));
  }
}
