package io.hdfsentropy.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.HashCode;
import io.hdfsentropy.core.model.Move;
import java.util.List;

/** The stories. Each throws an {@link AssertionError} at the first promise that is broken. */
enum Scenario {
  /** Two faster generations join, empty, while clients go on writing; then one more rack. */
  GROWTH {
    @Override
    void play(Simulation hdfs) {
      hdfs.addRacks(40, Hardware.OLD);
      hdfs.fillTo(70);
      assertPlacedWell(hdfs);

      hdfs.addRacks(30, Hardware.MIDDLE);
      hdfs.fillTo(50);
      assertThat(balanceForGood(hdfs)).isPositive();

      hdfs.addRacks(30, Hardware.NEW);
      hdfs.fillTo(50);
      assertThat(balanceForGood(hdfs)).isPositive();

      // In a large cluster, each other node owes this rack less than a block.
      hdfs.addOneRack(Hardware.MIDDLE);
      assertThat(balanceForGood(hdfs)).isPositive();
    }
  },

  /** The fastest disks are the smallest. All fill up, and new racks come only after that. */
  NEARLY_FULL {
    @Override
    void play(Simulation hdfs) {
      hdfs.addRacks(40, Hardware.OLD.holding(100));
      hdfs.addRacks(30, Hardware.MIDDLE.holding(80));
      hdfs.addRacks(20, Hardware.NEW.holding(60));
      hdfs.fillTo(88);
      new Judge(hdfs.cluster).assertSafe();
      balanceForGood(hdfs);

      hdfs.fillTo(92);
      balanceForGood(hdfs);

      hdfs.addRacks(10, Hardware.NEW);
      assertThat(balanceForGood(hdfs)).isPositive();
    }
  },

  /** A rack of the fastest nodes, which hold the most, dies. Later it comes back. */
  RACK_LOSS {
    @Override
    void play(Simulation hdfs) {
      hdfs.addRacks(40, Hardware.OLD);
      hdfs.addRacks(30, Hardware.MIDDLE);
      hdfs.addRacks(30, Hardware.NEW);
      hdfs.fillTo(50);
      balanceForGood(hdfs);

      hdfs.loseNewestRack();
      new Judge(hdfs.cluster).assertSafe();
      balanceForGood(hdfs);

      hdfs.regainNewestRack();
      assertPlacedWell(hdfs);
      balanceForGood(hdfs);
    }
  };

  /** Returns the layout in which the story ends. */
  HashCode run(Size size, long seed, Timings timings) {
    Simulation hdfs = new Simulation(size, seed, timings);
    play(hdfs);
    return hdfs.layout();
  }

  abstract void play(Simulation hdfs);

  private static void assertPlacedWell(Simulation hdfs) {
    Judge judge = new Judge(hdfs.cluster);
    judge.assertSafe();
    judge.assertEntropyIsHigh();
  }

  /** Balances, checks that the balance is reached and lasts, and returns the number of moves. */
  private static int balanceForGood(Simulation hdfs) {
    int moves = balance(hdfs);
    int before = hdfs.cluster.blocks().size();
    hdfs.writeAFewBlocks();
    assertThat(balance(hdfs))
        .as("moves after a few more writes")
        .isLessThanOrEqualTo(Block.REPLICAS * (hdfs.cluster.blocks().size() - before));
    return moves;
  }

  private static int balance(Simulation hdfs) {
    List<Move> moves = hdfs.balance();
    Judge.assertNoDetours(moves);
    Judge judge = new Judge(hdfs.cluster);
    judge.assertSafe();
    judge.assertEntropyIsHigh();
    judge.assertEveryNodeIsNearItsTarget();
    Judge.assertNone("moves of a second run", hdfs.balance().stream());
    return moves.size();
  }
}
