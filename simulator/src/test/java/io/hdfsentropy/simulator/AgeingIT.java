package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AgeingIT {
  private static final long SEED = 2017;

  @ParameterizedTest
  @EnumSource(names = {"REPLICATED", "STRIPED"})
  void balancerKeepsRoomSoThatNewDataGoesByRate(Ageing.Data data) {
    Ageing.Outcome ours =
        run(Fleet.GENERATIONS, data, /* isStock= */ false, /* hasBalancer= */ true);

    assertThat(ours.worst(Ageing.Day::newData)).isLessThan(1.1);
    assertThat(ours.worst(Ageing.Day::fullest)).isLessThan(0.87);
    assertThat((double) ours.moved()).isBetween(0.9 * ours.leastMoved(), 1.2 * ours.leastMoved());
  }

  @ParameterizedTest
  @EnumSource(names = {"GENERATIONS", "ONE_SIZE"})
  @Tag("slow")
  void placementAloneStaysNearStockAndBelowMaxFullness(Fleet fleet) {
    List<Ageing.Outcome> oursAndStock =
        Stream.of(false, true)
            .parallel()
            .map(isStock -> run(fleet, Ageing.Data.REPLICATED, isStock, /* hasBalancer= */ false))
            .toList();

    assertThat(oursAndStock.get(0).worstNewDataOver(oursAndStock.get(1))).isLessThan(1.2);
    assertThat(oursAndStock.get(0).worst(Ageing.Day::fullest)).isLessThan(Node.MAX_FULLNESS);
  }

  private static Ageing.Outcome run(
      Fleet fleet, Ageing.Data data, boolean isStock, boolean hasBalancer) {
    return new Ageing(new Ageing.Setup(fleet, data, isStock, hasBalancer), SEED).run();
  }
}
