<?xml version="1.0" encoding="UTF-8"?>
<!-- The defaults of every server in HadoopSuitesIT, which sets the variables for each case. -->
<configuration>
  <property>
    <name>dfs.block.replicator.classname</name>
    <value>${suite.policy}</value>
  </property>
  <property>
    <name>dfs.block.placement.ec.classname</name>
    <value>io.hdfsentropy.placement.EntropyRackFaultTolerantPolicy</value>
  </property>
  <property>
    <name>dfs.blocksize</name>
    <value>${suite.blocksize}</value>
  </property>
  <property>
    <name>dfs.entropy.disks.file</name>
    <value>hadoop-suites-disks.csv</value>
  </property>
  <!-- Some cases start real DataNodes, which must have room however full this machine's disk is. -->
  <property>
    <name>dfs.entropy.max-fullness</name>
    <value>1</value>
  </property>
  <property>
    <name>dfs.namenode.fs-limits.min-block-size</name>
    <value>0</value>
  </property>
  <!-- A heartbeat could undo the staleness that one case sets up. More would raise the stale interval. -->
  <property>
    <name>dfs.heartbeat.interval</name>
    <value>10s</value>
  </property>
  <!-- The suites would listen on every interface. -->
  <property>
    <name>dfs.namenode.http-bind-host</name>
    <value>127.0.0.1</value>
  </property>
</configuration>
