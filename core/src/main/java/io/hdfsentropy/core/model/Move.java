package io.hdfsentropy.core.model;

import com.google.common.collect.ImmutableList;

/** A replica on its way to a target, which fetches it from a proxy. Moves are equal by identity. */
public final class Move {
  public final Replica replica;

  /** The holder that sends the bytes. It need not be the source, which gives its replica up. */
  public final String proxy;

  public final String target;

  /** Whether the proxy and the target share a rack. */
  public final boolean isWithinRack;

  public Move(Replica replica, String proxy, String target, boolean isWithinRack) {
    this.replica = replica;
    this.proxy = proxy;
    this.target = target;
    this.isWithinRack = isWithinRack;
  }

  /** The two nodes whose disks do the work. */
  public ImmutableList<String> ends() {
    return ImmutableList.of(proxy, target);
  }

  /** Whether the source sends the replica itself, although its disk is sick or drained. */
  public boolean isFromASickSource() {
    return proxy.equals(replica.source()) && replica.poorSenders().contains(proxy);
  }
}
