package io.hdfsentropy.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.hdfsentropy.cluster.Monitor;
import io.hdfsentropy.core.plan.NodeListing;
import java.io.IOException;
import java.util.List;

/** The HDFS that Hadoop's settings name. */
interface Cluster {
  String name();

  NodeListing nodes() throws IOException;

  /** Those of the default file system's nameservice. */
  List<Monitor> nameNodes();

  /** Those of every nameservice. */
  List<Monitor> allNameNodes();

  /** What is installed on this host, in the form in which a NameNode tells it. */
  JsonNode localInstallation();
}
