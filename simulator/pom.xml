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

  <artifactId>hdfs-entropy-simulator</artifactId>
  <description>Drives core's deciding code on simulated clusters of up to 10,000 nodes. Not shipped.</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <!-- These tests compute for minutes, so the optimising compiler pays here. -->
    <test.jvm.args>-Xms1g -Xmx3g -XX:+UseParallelGC</test.jvm.args>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hdfsentropy</groupId>
      <artifactId>hdfs-entropy-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>compile</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>class-path-for-bin-scripts</id>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
