package io.hdfsentropy.core.balance;

import static io.hdfsentropy.core.model.TestNodes.planOf;
import static io.hdfsentropy.core.model.TestNodes.usageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.model.NodeUsage;
import io.hdfsentropy.core.model.ReliabilityModel;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cluster of Zhou, Zhong and Li (2017): 8 nodes of disk A, 10 of disk B, evenly filled. */
class PaperClusterTest {
  private static final double MB = 1e6;

  private final List<NodeUsage> nodes =
      IntStream.range(0, 18).mapToObj(PaperClusterTest::node).toList();
  private final NodeUsage diskA = nodes.get(0);
  private final NodeUsage diskB = nodes.get(17);

  @Test
  void loads() {
    assertThat(Loads.of(nodes).loadOf(diskA)).isCloseTo(0.068232, within(1e-6));
    assertThat(Loads.of(nodes).loadOf(diskB)).isCloseTo(0.045414, within(1e-6));
  }

  @Test
  void entropyRatio() {
    assertThat(planOf(nodes).entropyRatio()).isCloseTo(0.992853, within(1e-6));
  }

  @Test
  void firstStep() {
    assertThat(stepBytes(nodes, diskA) / MB).isCloseTo(60.77, within(0.005));
    assertThat(stepBytes(nodes, diskB) / MB).isCloseTo(-73.05, within(0.005));
  }

  @Test
  void targets() {
    List<NodeTarget> targets = planOf(nodes).nodes();

    assertThat(targets.get(0).targetBytes() / MB).isCloseTo(255.727, within(1e-3));
    assertThat(targets.get(17).targetBytes() / MB).isCloseTo(384.218, within(1e-3));
  }

  @Test
  void repeatedStepsEndAtThePlansTargets() {
    List<NodeUsage> current = nodes;
    for (int step = 0; step < 20; step++) {
      current = afterOneStep(current);
    }

    List<NodeTarget> targets = planOf(nodes).nodes();
    for (int i = 0; i < nodes.size(); i++) {
      assertThat(current.get(i).usedBytes()).isCloseTo(targets.get(i).targetBytes(), within(100L));
    }
  }

  /** The paper's ΔDN: the bytes that must leave the node to bring it to today's mean load. */
  private static double stepBytes(List<NodeUsage> nodes, NodeUsage node) {
    double totalReadTime = nodes.stream().mapToDouble(each -> each.usedBytes() / each.rate()).sum();
    return (Loads.of(nodes).loadOf(node) - 1.0 / nodes.size()) * totalReadTime * node.rate();
  }

  /** A step's totals out and in differ, and only the smaller can be paired. */
  private static List<NodeUsage> afterOneStep(List<NodeUsage> nodes) {
    double out = nodes.stream().mapToDouble(node -> Math.max(0, stepBytes(nodes, node))).sum();
    double in = nodes.stream().mapToDouble(node -> Math.max(0, -stepBytes(nodes, node))).sum();
    return nodes.stream()
        .map(
            node -> {
              double step = stepBytes(nodes, node);
              return node.withUsedBytes(
                  node.usedBytes() - Math.round(step * Math.min(out, in) / (step > 0 ? out : in)));
            })
        .toList();
  }

  private static NodeUsage node(int index) {
    NodeRate disks =
        index < 8
            ? NodeRate.builder()
                .diskBytesPerSecond(482 * MB)
                .model(ReliabilityModel.AGE)
                .powerOnHours(13_128)
                .build()
            : NodeRate.builder()
                .diskBytesPerSecond(574 * MB)
                .model(ReliabilityModel.AGE)
                .powerOnHours(4_184)
                .build();
    return usageOf("dn" + index, Math.round(5_888 * MB / 18), Long.MAX_VALUE, disks.weightedRate());
  }
}
