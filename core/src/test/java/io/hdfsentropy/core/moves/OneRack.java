package io.hdfsentropy.core.moves;

/** Nodes that share a rack, and that the operator does not restrict. */
abstract class OneRack implements MoveCluster {
  @Override
  public String rackOf(String node) {
    return "rack";
  }

  @Override
  public boolean mayGive(String node) {
    return true;
  }

  @Override
  public boolean mayTake(String node) {
    return true;
  }

  @Override
  public boolean mayProxy(String node) {
    return true;
  }
}
