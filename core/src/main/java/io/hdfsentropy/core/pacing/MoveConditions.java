package io.hdfsentropy.core.pacing;

import com.google.auto.value.AutoValue;
import java.util.stream.DoubleStream;

/** What is known of a move and its two nodes before it starts. */
@AutoValue
abstract class MoveConditions {
  @AutoValue
  abstract static class End {
    abstract double speed();

    /** The number of moves on the node, including this one. */
    abstract int moves();

    abstract double clients();

    static End of(double speed, int moves, double clients) {
      return new AutoValue_MoveConditions_End(speed, moves, clients);
    }

    End withMoves(int count) {
      return of(speed(), count, clients());
    }

    /** The relative time that a byte takes if all the node's transfers share its disks evenly. */
    double timePerByte() {
      return (moves() + clients()) / speed();
    }
  }

  abstract long bytes();

  abstract boolean isWithinRack();

  abstract End proxy();

  abstract End target();

  static MoveConditions of(long bytes, boolean isWithinRack, End proxy, End target) {
    return new AutoValue_MoveConditions(bytes, isWithinRack, proxy, target);
  }

  /** Returns the model's inputs as logarithms, so that factors that multiply become a sum. */
  final double[] features() {
    return DoubleStream.of(
            (double) Math.max(1, bytes()),
            proxy().speed(),
            proxy().moves(),
            1 + proxy().clients(),
            target().speed(),
            target().moves(),
            1 + target().clients(),
            Math.max(proxy().timePerByte(), target().timePerByte()))
        .map(Math::log)
        .toArray();
  }
}
