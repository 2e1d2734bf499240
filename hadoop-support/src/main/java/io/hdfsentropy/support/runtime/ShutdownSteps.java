package io.hdfsentropy.support.runtime;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** What a plugin must undo when its daemon stops, also if its start failed halfway. Thread-safe. */
public final class ShutdownSteps {
  private final Deque<Runnable> steps = new ConcurrentLinkedDeque<>();

  public void add(Runnable step) {
    steps.push(step);
  }

  /** Runs each step once, the latest first. */
  public void run() {
    for (Runnable step; (step = steps.poll()) != null; ) {
      step.run();
    }
  }
}
