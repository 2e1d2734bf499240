<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hdfsentropy</groupId>
    <artifactId>hdfs-entropy-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>hdfs-entropy-cli</artifactId>
  <description>hdfs entropy</description>

  <dependencies>
    <!-- Before Hadoop, one of whose resources it hides. -->
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-testbed</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-hadoop-support</artifactId>
    </dependency>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-balancer-tool</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-hdfs-plugin</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-replication-monitor</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
      <version>${guava.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-common</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-hdfs</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-hdfs-client</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-hdfs-rbf</artifactId>
      <version>${hadoop.router.version}</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
