package io.hdfsentropy.testbed.bench;

/** Something to measure for each contender. */
record Scenario(String name, String description, Body body, boolean takesTurns) {
  Scenario(String name, String description, Body body) {
    this(name, description, body, /* takesTurns= */ false);
  }

  /** The contenders alternate run by run, so that a slow spell of the machine meets them all. */
  static Scenario inTurns(String name, String description, Trial trial) {
    return new Scenario(name, description, eachRun(trial), /* takesTurns= */ true);
  }

  /** Measures one contender this many times. */
  interface Body {
    void measure(Contender contender, int runs, Results results) throws Exception;
  }

  /** Measures one contender once. */
  interface Trial {
    void measure(Contender contender, Results results) throws Exception;
  }

  /** For runs that share nothing, not even a cluster. */
  static Body eachRun(Trial trial) {
    return (contender, runs, results) -> {
      for (int run = 0; run < runs; run++) {
        trial.measure(contender, results);
      }
    };
  }

  /** The same scenario, for a measure that stock has no counterpart to. */
  Scenario ofTheProductAlone() {
    return new Scenario(
        name,
        description,
        (contender, runs, results) -> {
          if (contender == Contender.PRODUCT) {
            body.measure(contender, runs, results);
          }
        },
        takesTurns);
  }
}
