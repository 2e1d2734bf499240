<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.hdfsentropy</groupId>
  <artifactId>hdfs-entropy-parent</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>
  <description>Placement, balancing and recovery for Apache HDFS on mixed hardware</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <modules>
    <module>core</module>
    <module>testbed</module>
    <module>simulator</module>
    <module>hadoop-support</module>
    <module>hdfs-plugin</module>
    <module>replication-monitor</module>
    <module>datanode-plugin</module>
    <module>balancer-tool</module>
    <module>cli</module>
    <module>router-plugin</module>
    <module>dist</module>
    <module>integration-tests</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- The time of every file in the archives, so that each build of a commit gives the same bytes. -->
    <project.build.outputTimestamp>2027-01-01T05:33:49Z</project.build.outputTimestamp>
    <!-- Hadoop 3.3 and 3.4 clusters often run on Java 8. -->
    <maven.compiler.release>8</maven.compiler.release>
    <maven.compiler.testRelease>17</maven.compiler.testRelease>
    <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>

    <!-- The jar is always compiled against this release. -->
    <hadoop.build.version>3.4.3</hadoop.build.version>
    <!-- The release that the integration tests run the jar on. -->
    <hadoop.version>${hadoop.build.version}</hadoop.version>

    <!-- The newest release whose Router can be had with its test cluster. -->
    <hadoop.router.version>3.3.6</hadoop.router.version>
    <auto-value.version>1.11.1</auto-value.version>
    <guava.version>33.5.0-jre</guava.version>
    <errorprone.args>-Xplugin:ErrorProne -XepExcludedPaths:.*/target/generated-.*</errorprone.args>
    <!-- The profile all-tests runs these too, and bin/check-upgrade the last. -->
    <skipped.tags>slow,browser,promtool,upgrade</skipped.tags>
    <!-- Tests are short and load many classes, so the optimising compiler only takes their cores. -->
    <test.jvm.args>-Xms1g -Xmx3g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC --add-opens java.base/java.lang=ALL-UNNAMED</test.jvm.args>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-testbed</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-hdfs-plugin</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-replication-monitor</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-datanode-plugin</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-hadoop-support</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-balancer-tool</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.hdfsentropy</groupId>
        <artifactId>hdfs-entropy-router-plugin</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-common</artifactId>
        <version>${hadoop.build.version}</version>
      </dependency>
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-common</artifactId>
        <version>${hadoop.build.version}</version>
        <type>test-jar</type>
      </dependency>
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-hdfs</artifactId>
        <version>${hadoop.build.version}</version>
      </dependency>
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-hdfs</artifactId>
        <version>${hadoop.build.version}</version>
        <type>test-jar</type>
      </dependency>
      <dependency>
        <groupId>org.apache.hadoop</groupId>
        <artifactId>hadoop-hdfs-client</artifactId>
        <version>${hadoop.build.version}</version>
      </dependency>
      <dependency>
        <groupId>org.assertj</groupId>
        <artifactId>assertj-core</artifactId>
        <version>3.27.7</version>
      </dependency>
      <dependency>
        <groupId>org.awaitility</groupId>
        <artifactId>awaitility</artifactId>
        <version>4.3.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.auto.value</groupId>
      <artifactId>auto-value-annotations</artifactId>
      <version>${auto-value.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.8.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <!-- The default would also take TestClusterIT. -->
            <includes>
              <include>**/*Test.java</include>
            </includes>
            <forkCount>1C</forkCount>
            <argLine>${test.jvm.args}</argLine>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <forkedProcessTimeoutInSeconds>1500</forkedProcessTimeoutInSeconds>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <excludedGroups>${skipped.tags}</excludedGroups>
            <argLine>${test.jvm.args}</argLine>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <forkedProcessTimeoutInSeconds>1500</forkedProcessTimeoutInSeconds>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <configuration>
          <compilerArgs>
            <arg>-Xlint:all,-processing,-options,-classfile,-path,-try</arg>
            <arg>-XDcompilePolicy=simple</arg>
            <arg>--should-stop=ifError=FLOW</arg>
          </compilerArgs>
          <annotationProcessorPaths>
            <path>
              <groupId>com.google.errorprone</groupId>
              <artifactId>error_prone_core</artifactId>
              <version>2.42.0</version>
            </path>
            <path>
              <groupId>com.uber.nullaway</groupId>
              <artifactId>nullaway</artifactId>
              <version>0.13.2</version>
            </path>
            <path>
              <groupId>com.google.auto.value</groupId>
              <artifactId>auto-value</artifactId>
              <version>${auto-value.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${errorprone.args} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.hdfsentropy,org.apache.hadoop.(hdfs.server.balancer|hdfs.server.blockmanagement|hdfs.server.datanode|hdfs.server.namenode|ipc).Entropy[A-Za-z]*</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${errorprone.args} -Xep:NullAway:OFF</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- A test that starts a cluster, or is as slow, is named *IT, so that "mvn test" is quick. -->
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <googleJavaFormat>
              <version>1.28.0</version>
              <reflowLongStrings>true</reflowLongStrings>
            </googleJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- Needs promtool and chromium on the PATH; -Dchromium=PROGRAM names another browser. -->
      <id>all-tests</id>
      <properties>
        <skipped.tags>upgrade</skipped.tags>
      </properties>
    </profile>
    <profile>
      <!-- With -Dit.test: that test alone, in whichever module has it. -->
      <id>one-it</id>
      <properties>
        <test>no unit test</test>
        <skipped.tags>upgrade</skipped.tags>
        <surefire.failIfNoSpecifiedTests>false</surefire.failIfNoSpecifiedTests>
        <failsafe.failIfNoSpecifiedTests>false</failsafe.failIfNoSpecifiedTests>
      </properties>
    </profile>
    <profile>
      <!-- After a build, with -Dhadoop.version: its classes, as they are, on that release. -->
      <id>other-release</id>
      <properties>
        <maven.main.skip>true</maven.main.skip>
        <spotless.check.skip>true</spotless.check.skip>
        <!-- Only tests of the built jar have this tag. -->
        <groups>every-release</groups>
        <skipped.tags>upgrade</skipped.tags>
      </properties>
    </profile>
  </profiles>
</project>
