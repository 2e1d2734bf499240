package io.hdfsentropy.testbed.bench;

/** Something to measure, once per contender. */
record Scenario(String name, String description, Body body) {
  /** Measures one contender, repeating what is noisy this many times. */
  interface Body {
    void measure(Contender contender, int runs, Results results) throws Exception;
  }
}
