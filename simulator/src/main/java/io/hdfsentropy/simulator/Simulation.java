package io.hdfsentropy.simulator;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.hdfsentropy.core.model.Move;
import java.util.List;
import java.util.Random;

/** A cluster with hdfs-entropy installed, and the things that can happen to it. */
final class Simulation {
  final Cluster cluster = new Cluster();

  private final Size size;
  private final Placement placement;
  private final InstantMoves balancer;
  private final RecoveryRounds recovery;

  Simulation(Size size, long seed, Timings timings) {
    Random random = new Random(seed);
    this.size = size;
    this.placement = new Placement(cluster, random, timings);
    this.balancer = new InstantMoves(cluster, random, timings);
    this.recovery = new RecoveryRounds(cluster, random, timings);
  }

  void addOneRack(Hardware hardware) {
    cluster.addRack(size.nodesPerRack(), hardware);
    recovery.admitNewcomers();
  }

  /** Adds this percentage of the racks of the cluster's size. */
  void addRacks(int percent, Hardware hardware) {
    for (int i = 0; i < size.racks() * percent / 100; i++) {
      cluster.addRack(size.nodesPerRack(), hardware);
    }
    recovery.admitNewcomers();
  }

  /** Writes until this percentage of the live nodes' capacity is used. */
  void fillTo(int percent) {
    long capacity = cluster.capacityBlocks();
    placement.write((int) (capacity * percent / 100 / Block.REPLICAS) - cluster.blocks().size());
  }

  /** One for every ten nodes, which is about 0.4% more data. */
  void writeAFewBlocks() {
    placement.write(cluster.liveNodes().size() / 10);
  }

  List<Move> balance() {
    placement.noteABalancer();
    return balancer.balance();
  }

  /** Kills the rack that joined last, and rebuilds what it held. */
  void loseNewestRack() {
    cluster.kill(cluster.newestRack());
    recovery.run();
  }

  /** The rack comes back with its replicas, so the NameNode deletes as many. */
  void regainNewestRack() {
    cluster.revive(cluster.newestRack());
    placement.deleteSurplus();
  }

  /** A digest of where every replica is. */
  HashCode layout() {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    cluster.blocks().forEach(block -> block.holders.forEach(node -> hasher.putInt(node.number)));
    return hasher.hash();
  }
}
