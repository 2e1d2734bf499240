package io.hdfsentropy.core.forecast;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.model.NodeRate;
import io.hdfsentropy.core.text.Figures;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How long all nodes need to read every replica once; the slowest sets the time. */
@AutoValue
public abstract class ScanForecast {
  public abstract double secondsNow();

  public abstract double secondsAfter();

  static ScanForecast of(List<NodeForecast> nodes, ToDoubleFunction<NodeRate> rate) {
    double now = 0;
    double after = 0;
    for (NodeForecast node : nodes) {
      double bytesPerSecond = rate.applyAsDouble(node.rate());
      now = Math.max(now, node.target().usage().usedBytes() / bytesPerSecond);
      after = Math.max(after, node.target().targetBytes() / bytesPerSecond);
    }
    return of(now, after);
  }

  public static ScanForecast of(double secondsNow, double secondsAfter) {
    return new AutoValue_ScanForecast(secondsNow, secondsAfter);
  }

  /** The part of today's time that is saved; negative if the scan gets slower. */
  public final double gain() {
    return secondsNow() == 0 ? 0 : 1 - secondsAfter() / secondsNow();
  }

  /** Returns a text such as "2h 10m now, 1h 05m after (50.0% shorter)". */
  public final String describe() {
    return Figures.time(secondsNow())
        + " now, "
        + Figures.time(secondsAfter())
        + " after ("
        + Figures.percent(Math.abs(gain()))
        + (gain() < 0 ? " longer)" : " shorter)");
  }
}
