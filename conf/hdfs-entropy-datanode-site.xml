<?xml version="1.0" encoding="UTF-8"?>
<!--
  Has a DataNode measure its disks and report them to the NameNodes. XInclude this file at the top
  of the DataNodes' hdfs-site.xml, or copy the property. Put the jar on their class path first:
  a DataNode does not start if it cannot load a plugin that is listed.
-->
<configuration>
  <!-- If you already list plugins, add to your list. -->
  <property>
    <name>dfs.datanode.plugins</name>
    <value>io.hdfsentropy.datanode.DiskMonitor</value>
  </property>
</configuration>
