#!/usr/bin/env bash
# Copy to $HADOOP_CONF_DIR/shellprofile.d/ to make "hdfs balancer" run hdfs-entropy's balancer,
# and to add "hdfs entropy".
# The variables set here are read by Hadoop's launcher.
# shellcheck disable=SC2034

if [[ "${HADOOP_SHELL_EXECNAME}" = hdfs ]]; then
  hadoop_add_subcommand "entropy" admin "plan, describe the disks, and watch hdfs-entropy"
  hadoop_add_subcommand "stockbalancer" daemon "run Hadoop's own balancer, which undoes hdfs-entropy's work"
fi

function hdfs_subcommand_balancer {
  HADOOP_SUBCMD_SUPPORTDAEMONIZATION=true
  HADOOP_CLASSNAME=io.hdfsentropy.balancer.EntropyBalancer
  # Scripts that stop the balancer look for Hadoop's class in the output of ps.
  HADOOP_OPTS="${HADOOP_OPTS:-} -Dhdfs.entropy.replaces=org.apache.hadoop.hdfs.server.balancer.Balancer"
}

function hdfs_subcommand_stockbalancer {
  HADOOP_SUBCMD_SUPPORTDAEMONIZATION=true
  HADOOP_CLASSNAME=org.apache.hadoop.hdfs.server.balancer.Balancer
}

function hdfs_subcommand_entropy {
  HADOOP_CLASSNAME=io.hdfsentropy.cli.EntropyCli
}
