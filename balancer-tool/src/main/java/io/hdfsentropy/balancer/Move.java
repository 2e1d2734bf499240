package io.hdfsentropy.balancer;

import com.google.auto.value.AutoValue;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** A replica on its way to a target, which fetches it from a proxy. */
@AutoValue
abstract class Move {
  abstract Replica replica();

  abstract DatanodeInfo proxy();

  abstract DatanodeInfo target();

  static Move of(Replica replica, DatanodeInfo proxy, DatanodeInfo target) {
    return new AutoValue_Move(replica, proxy, target);
  }
}
