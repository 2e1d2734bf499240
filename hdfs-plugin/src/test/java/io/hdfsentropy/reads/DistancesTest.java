package io.hdfsentropy.reads;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.util.List;
import org.apache.hadoop.net.NetworkTopology;
import org.apache.hadoop.net.Node;
import org.apache.hadoop.net.NodeBase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistancesTest {
  /** Opens up Hadoop's own distances. */
  private static final class Stock extends NetworkTopology {
    int inTree(Node reader, Node replica) {
      return getWeight(reader, replica);
    }

    static int byLocation(Node reader, Node replica) {
      return getWeightUsingNetworkLocation(reader, replica);
    }
  }

  @ParameterizedTest
  @CsvSource({"/r1/a /r1/b /r2/c /r10/d, 16, 10", "/d1/r1/a /d1/r1/b /d1/r2/c /d2/r1/d, 10, 0"})
  void shortCutsAgreeWithHadoopOrAbstain(String paths, int knownInTree, int knownByLocation) {
    Stock stock = new Stock();
    List<Node> nodes = Splitter.on(' ').splitToStream(paths).<Node>map(NodeBase::new).toList();
    nodes.forEach(stock::add);
    List<List<Node>> pairs = Lists.cartesianProduct(nodes, nodes);

    assertThat(pairs)
        .filteredOn(pair -> Distances.inTree(pair.get(0), pair.get(1)) != Distances.UNKNOWN)
        .hasSize(knownInTree)
        .allMatch(
            pair ->
                Distances.inTree(pair.get(0), pair.get(1))
                    == stock.inTree(pair.get(0), pair.get(1)));
    assertThat(pairs)
        .filteredOn(pair -> Distances.byLocation(pair.get(0), pair.get(1)) != Distances.UNKNOWN)
        .hasSize(knownByLocation)
        .allMatch(
            pair ->
                Distances.byLocation(pair.get(0), pair.get(1))
                    == Stock.byLocation(pair.get(0), pair.get(1)));
  }
}
