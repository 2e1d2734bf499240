package io.hdfsentropy.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hdfsentropy.core.rates.RateTable;
import io.hdfsentropy.support.admin.Installation;
import io.hdfsentropy.support.io.Json;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstallationCheckTest {
  private final Findings findings = new Findings();
  private final ObjectNode installation =
      Json.object().put("hadoopVersion", "3.4.1").put("jarSha256", "a").put("disksRows", 1);

  @BeforeEach
  void turnToAHost() {
    findings.turnTo("nn1");
  }

  @ParameterizedTest
  @CsvSource({
    "3.3.6, 0",
    "3.4.0, 0",
    "3.5.0-vendor, 0",
    "3.3.5, 1",
    "3.3.60, 1",
    "2.10.2, 1",
    "3.40.0, 1"
  })
  void knowsTheTestedReleases(String release, int warnings) {
    new InstallationCheck(installation.put("hadoopVersion", release), findings).checkAnyHost();
    assertThat(findings.toJson().path("findings")).hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({
    "3.5.0, true, 1",
    "3.5.1-vendor, TRUE, 1",
    "3.10.0, true, 1",
    "4.0.0, true, 1",
    "3.5.0, false, 0",
    "3.4.3, true, 0",
    "2.10.2, true, 0",
    "Unknown, true, 0"
  })
  void randomNodeOrderIsAProblemOnReleasesThatHaveIt(String release, String value, int problems) {
    String key = "dfs.namenode.random.node.order.enabled";
    Configuration conf = new Configuration(false);
    conf.set(key, value);
    ObjectNode nameNode =
        new Installation().describe(conf, RateTable.EMPTY, "").put("hadoopVersion", release);

    new InstallationCheck(nameNode, findings).checkNameNode();

    assertThat(findings.toJson().path("findings"))
        .filteredOn(finding -> finding.path("finding").asText().startsWith(key))
        .hasSize(problems)
        .allSatisfy(
            finding -> {
              assertThat(finding.path("level").asText()).isEqualTo("problem");
              assertThat(finding.path("fix").asText())
                  .isEqualTo("Remove that setting, and restart the NameNode");
            });
  }

  @Test
  void anotherJarIsAProblemButAnotherSpellingOfAValueIsNot() {
    installation.putObject("settings").put("dfs.entropy.max-fullness", "0.9");
    new InstallationCheck(installation, findings)
        .compareWith(Json.object().put("jarSha256", "b"), "this host");
    assertThat(findings.toJson().findValuesAsText("finding"))
        .containsExactly("The jar differs from that on this host");
  }

  @ParameterizedTest
  @CsvSource({"age, 1", "OFF, 0"})
  void anotherReliabilityModelIsAProblem(String value, int problems) {
    installation.putObject("settings").put("dfs.entropy.reliability", value);
    new InstallationCheck(installation, findings)
        .compareWith(Json.object().put("jarSha256", "a"), "this host");
    assertThat(findings.toJson().findValuesAsText("finding"))
        .hasSize(problems)
        .allMatch(finding -> finding.startsWith("dfs.entropy.reliability differs"));
  }
}
