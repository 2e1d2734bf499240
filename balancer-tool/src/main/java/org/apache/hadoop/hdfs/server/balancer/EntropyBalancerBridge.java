package org.apache.hadoop.hdfs.server.balancer;

import org.apache.hadoop.conf.Configuration;

/** Reaches Hadoop's own balancer, whose public entry ends the JVM. Internal. */
public final class EntropyBalancerBridge {
  private EntropyBalancerBridge() {}

  /** Returns its exit code. */
  public static int runStock(Configuration conf, String[] args) {
    Balancer.Cli stock = new Balancer.Cli();
    stock.setConf(conf);
    return stock.run(args);
  }
}
