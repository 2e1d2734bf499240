package io.hdfsentropy.testbed.thrash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.collect.TreeMultiset;
import io.hdfsentropy.testbed.TestCluster;

/** The threads that hdfs-entropy has in this JVM. */
final class ProductThreads {
  private ProductThreads() {}

  static Multiset<String> byName() {
    Multiset<String> names = TreeMultiset.create();
    Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("hdfs-entropy"))
        .forEach(names::add);
    return names;
  }

  /** Threads that reload the disks file end by themselves soon after their last use. */
  static void awaitNoneBeyond(Multiset<String> allowed) {
    await("the end of hdfs-entropy's threads")
        .atMost(TestCluster.PATIENCE)
        .untilAsserted(() -> assertThat(Multisets.difference(byName(), allowed)).isEmpty());
  }
}
