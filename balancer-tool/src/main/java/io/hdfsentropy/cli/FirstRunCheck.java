package io.hdfsentropy.cli;

import com.google.common.collect.ImmutableList;
import io.hdfsentropy.core.disks.DiskTable;
import io.hdfsentropy.core.plan.Caution;
import io.hdfsentropy.core.plan.Cautions;
import io.hdfsentropy.core.plan.GroupForecast;
import io.hdfsentropy.core.plan.PlannedNode;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.settings.InvalidSettingException;
import io.hdfsentropy.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Tells {@code doctor} what a run of the balancer with this host's settings would do unasked. */
final class FirstRunCheck {
  private final Environment environment;
  private final Consumer<String> messages;

  FirstRunCheck(Environment environment, Consumer<String> messages) {
    this.environment = environment;
    this.messages = messages;
  }

  void addTo(Findings findings) {
    DiskTable table;
    double fullness;
    try {
      table = environment.disks(null);
      fullness = environment.setting(Settings.MAX_FULLNESS);
    } catch (IOException | InvalidSettingException e) {
      // The check of the installation names these.
      return;
    }
    List<GroupForecast> groups = forecast(table, fullness);
    List<Caution> cautions = new ArrayList<>();
    // An operator who has written the setting down has made the choice.
    if (!environment.hadoopSetting(Settings.RELIABILITY.name()).isPresent()) {
      cautions.addAll(Cautions.ofAge(groups, fullness));
    }
    cautions.addAll(Cautions.ofSettings(table, groups, fullness, environment.nodeManagerLimit()));
    cautions.forEach(caution -> findings.warning(caution.finding(), caution.fix()));
  }

  private List<GroupForecast> forecast(DiskTable table, double fullness) {
    try {
      return GroupForecast.of(
          PlannedNode.describe(environment.cluster().nodes().nodes(), table, Verb.today()),
          fullness);
    } catch (IOException | IllegalArgumentException e) {
      messages.accept(
          "What balancing would move is not checked; hdfs entropy plan shows it: "
              + UserText.causeOf(e));
      return ImmutableList.of();
    }
  }
}
