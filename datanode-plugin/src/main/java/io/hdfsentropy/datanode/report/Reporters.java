package io.hdfsentropy.datanode.report;

import static java.util.Comparator.comparingInt;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.health.TypicalSlowdowns;
import io.hdfsentropy.core.measure.NodeLoad;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.runtime.RepeatingTask;
import io.hdfsentropy.support.settings.HadoopSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.protocol.DatanodeRegistration;

/** Keeps a reporter running for each NameNode that the DataNode serves. Thread-safe. */
public final class Reporters {
  private final class Running {
    final Reporter reporter;
    final RepeatingTask thread;

    Running(InetSocketAddress nameNode, DatanodeRegistration registration) {
      reporter = new Reporter(nameNode, registration, conf, loads, slowdowns);
      thread =
          new RepeatingTask(
              "hdfs-entropy-reporter",
              HadoopSettings.heartbeat(conf),
              reporter::reportIfDue,
              faults);
    }

    void stop() {
      thread.stop();
      try {
        reporter.close();
      } catch (IOException e) {
        faults.record(e);
      }
    }
  }

  private final Configuration conf;
  private final Supplier<NodeLoad> loads;
  private final Supplier<TypicalSlowdowns> slowdowns;
  private final FaultLog faults;
  private final Map<InetSocketAddress, Running> byNameNode = new HashMap<>();

  public Reporters(
      Configuration conf,
      Supplier<NodeLoad> loads,
      Supplier<TypicalSlowdowns> slowdowns,
      FaultLog faults) {
    this.slowdowns = slowdowns;
    this.conf = conf;
    this.loads = loads;
    this.faults = faults;
  }

  /** Reports to these NameNodes from now on. The list changes with dfsadmin -refreshNamenodes. */
  public synchronized void follow(Map<InetSocketAddress, DatanodeRegistration> registrations) {
    for (InetSocketAddress gone :
        Sets.difference(byNameNode.keySet(), registrations.keySet()).immutableCopy()) {
      requireNonNull(byNameNode.remove(gone)).stop();
    }
    registrations.forEach(
        (nameNode, registration) ->
            byNameNode
                .computeIfAbsent(nameNode, key -> new Running(key, registration))
                .reporter
                .setRegistration(registration));
  }

  /** The cluster's figures from the NameNode that knows most; none while no NameNode answers. */
  public synchronized TypicalSlowdowns clusterSlowdowns() {
    return byNameNode.values().stream()
        .map(running -> running.reporter.clusterSlowdowns())
        .max(comparingInt(known -> known.values().size()))
        .orElse(TypicalSlowdowns.NONE);
  }

  public void stop() {
    follow(ImmutableMap.of());
  }
}
