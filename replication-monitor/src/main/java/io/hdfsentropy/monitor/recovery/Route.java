package io.hdfsentropy.monitor.recovery;

import com.google.auto.value.AutoValue;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;

@AutoValue
abstract class Route {
  abstract DatanodeDescriptor source();

  abstract DatanodeDescriptor target();

  static Route of(DatanodeDescriptor source, DatanodeDescriptor target) {
    return new AutoValue_Route(source, target);
  }
}
