package io.hdfsentropy.simulator;

/** The calls into core that are timed. */
enum Decision {
  PIPELINE,
  VIEW,
  SURPLUS,
  PLAN,
  MOVE,
  RING,
  ROUND,
  COPY
}
