<?xml version="1.0" encoding="UTF-8"?>
<!--
  Has a DataNode measure its disks, report them to the NameNodes, and keep new blocks off the sick
  ones. XInclude this file at the top of the DataNodes' hdfs-site.xml, or copy the properties. Put
  the jar on their class path first: a DataNode does not start if it cannot load these classes.
-->
<configuration>
  <!-- If you already list plugins, add to your list. -->
  <property>
    <name>dfs.datanode.plugins</name>
    <value>io.hdfsentropy.datanode.DiskMonitor</value>
  </property>

  <property>
    <name>dfs.datanode.fsdataset.volume.choosing.policy</name>
    <value>io.hdfsentropy.datanode.EntropyVolumePolicy</value>
  </property>
</configuration>
