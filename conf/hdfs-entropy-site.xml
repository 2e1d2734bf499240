<?xml version="1.0" encoding="UTF-8"?>
<!--
  The recommended set-up of hdfs-entropy, for NameNodes and for the host that runs the balancer.
  XInclude this file at the top of hdfs-site.xml, so that your own values win, or copy the
  properties. Each part works without the others, but measured rates need EntropyMonitor.
-->
<configuration>
  <property>
    <name>dfs.entropy.disks.file</name>
    <value>hdfs-entropy-disks.csv</value>
    <description>
      An absolute path, or a name on the class path, which has $HADOOP_CONF_DIR. With this name the
      file may be absent, as it is where the DataNodes measure their disks.
    </description>
  </property>

  <!-- Placement -->
  <property>
    <name>dfs.block.replicator.classname</name>
    <value>io.hdfsentropy.placement.EntropyPlacementPolicy</value>
  </property>

  <property>
    <name>dfs.block.placement.ec.classname</name>
    <value>io.hdfsentropy.placement.EntropyRackFaultTolerantPolicy</value>
  </property>

  <!-- Read steering -->
  <property>
    <name>dfs.net.topology.impl</name>
    <value>io.hdfsentropy.reads.ReadSteeringTopology</value>
  </property>

  <!-- Recovery and disk reports. If you list plugins or audit loggers, add to your lists. -->
  <property>
    <name>dfs.namenode.plugins</name>
    <value>io.hdfsentropy.monitor.EntropyMonitor</value>
  </property>
  <property>
    <name>dfs.namenode.audit.loggers</name>
    <value>default,io.hdfsentropy.monitor.HeatAuditLogger</value>
    <description>Without "default", the stock audit log is switched off.</description>
  </property>
</configuration>
