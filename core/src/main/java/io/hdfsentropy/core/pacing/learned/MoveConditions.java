package io.hdfsentropy.core.pacing.learned;

import com.google.common.collect.Streams;
import java.util.stream.DoubleStream;

/** What is known of a move and its two nodes before it starts. */
final class MoveConditions {
  final long bytes;
  final boolean isWithinRack;
  final MoveEnd proxy;
  final MoveEnd target;

  MoveConditions(long bytes, boolean isWithinRack, MoveEnd proxy, MoveEnd target) {
    this.bytes = bytes;
    this.isWithinRack = isWithinRack;
    this.proxy = proxy;
    this.target = target;
  }

  MoveConditions withMoves(int onProxy, int onTarget) {
    return new MoveConditions(
        bytes, isWithinRack, proxy.withMoves(onProxy), target.withMoves(onTarget));
  }

  /** Returns the model's inputs as logarithms, so that factors that multiply become a sum. */
  double[] features() {
    DoubleStream ofBoth =
        DoubleStream.of(
            (double) Math.max(1, bytes), Math.max(proxy.timePerByte(), target.timePerByte()));
    return Streams.concat(ofBoth, proxy.features(), target.features()).map(Math::log).toArray();
  }
}
