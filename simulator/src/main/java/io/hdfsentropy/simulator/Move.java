package io.hdfsentropy.simulator;

/** A replica that the balancer takes from one node to another. */
record Move(Block block, Node source, Node target) {}
