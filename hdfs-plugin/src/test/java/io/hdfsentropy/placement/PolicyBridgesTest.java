package io.hdfsentropy.placement;

import static org.assertj.core.api.Assertions.assertThat;

import io.hdfsentropy.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** Each bridge extends another stock policy, so they cannot share their code but must agree. */
class PolicyBridgesTest {
  private static final String FOLDER =
      "hdfs-plugin/src/main/java/org/apache/hadoop/hdfs/server/blockmanagement/";

  @Test
  void upgradeDomainBridgeIsTheDefaultOne() throws IOException {
    assertThat(overridesOf("EntropyUpgradeDomainBridge"))
        .isEqualTo(overridesOf("EntropyDefaultBridge"));
  }

  @Test
  void rackFaultTolerantBridgeDiffersOnlyInPairingNoReplicas() throws IOException {
    assertThat(overridesOf("EntropyRackFaultTolerantBridge"))
        .isEqualTo(
            overridesOf("EntropyDefaultBridge")
                .replace("hooks.writerFor(writer, count, results, types.keySet())", "writer"));
  }

  private static String overridesOf(String bridge) throws IOException {
    String source = Files.readString(Checkout.file(FOLDER + bridge + ".java"));
    return source.substring(source.indexOf("@Override"));
  }
}
