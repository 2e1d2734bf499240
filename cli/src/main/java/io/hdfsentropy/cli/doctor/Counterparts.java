package io.hdfsentropy.cli.doctor;

import com.google.common.collect.ImmutableMap;
import java.util.Optional;

/** Which of hdfs-entropy's classes keeps the rules of the one that a site has. */
final class Counterparts {
  private static final String HADOOP = "org.apache.hadoop.hdfs.server.blockmanagement.";
  private static final String DEFAULT_RULES = "io.hdfsentropy.placement.EntropyPlacementPolicy";
  private static final String SPREAD_OVER_RACKS =
      "io.hdfsentropy.placement.EntropyRackFaultTolerantPolicy";
  private static final String STEERING = "io.hdfsentropy.reads.ReadSteeringTopology";

  static final String TOPOLOGY_KEY = "dfs.net.topology.impl";

  /** The settings that name a part's class, each with the class for a site that has not set it. */
  static final ImmutableMap<String, String> BY_KEY =
      ImmutableMap.of(
          "dfs.block.replicator.classname",
          DEFAULT_RULES,
          "dfs.block.placement.ec.classname",
          SPREAD_OVER_RACKS,
          TOPOLOGY_KEY,
          STEERING);

  private static final ImmutableMap<String, String> BY_CLASS =
      ImmutableMap.of(
          HADOOP + "BlockPlacementPolicyDefault",
          DEFAULT_RULES,
          HADOOP + "AvailableSpaceBlockPlacementPolicy",
          DEFAULT_RULES,
          HADOOP + "BlockPlacementPolicyRackFaultTolerant",
          SPREAD_OVER_RACKS,
          HADOOP + "AvailableSpaceRackFaultTolerantBlockPlacementPolicy",
          SPREAD_OVER_RACKS,
          HADOOP + "BlockPlacementPolicyWithUpgradeDomain",
          "io.hdfsentropy.placement.EntropyUpgradeDomainPolicy",
          "org.apache.hadoop.hdfs.net.DFSNetworkTopology",
          STEERING);

  private Counterparts() {}

  /** Empty for a class whose rules none of hdfs-entropy's has, such as that for node groups. */
  static Optional<String> of(String key, String siteClass) {
    return Optional.ofNullable(siteClass.isEmpty() ? BY_KEY.get(key) : BY_CLASS.get(siteClass));
  }
}
