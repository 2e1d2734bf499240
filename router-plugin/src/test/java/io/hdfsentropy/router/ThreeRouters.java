package io.hdfsentropy.router;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.server.federation.MiniRouterDFSCluster.RouterContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;

/** A federation with a stock Router, one that drains ns0, and one that drains the others. */
abstract class ThreeRouters {

  static Federation federation;
  static RouterContext stock;
  static RouterContext withoutNs0;
  static RouterContext onlyNs0;

  @BeforeAll
  static void start() throws Exception {
    federation = new Federation();
    stock = federation.startRouter();
    withoutNs0 = federation.startRouter(0, 1, 3);
    onlyNs0 = federation.startRouter(1, 0, 0);
  }

  @AfterAll
  static void stop() {
    federation.close();
  }

  @AfterEach
  void emptyTheMountPoints() throws IOException {
    for (String name : Federation.NAMESERVICES) {
      for (FileStatus child :
          federation.nameservice(name).globStatus(new Path("/" + name + "/*/*"))) {
        federation.nameservice(name).delete(child.getPath(), true);
      }
    }
  }

  static void write(FileSystem fs, Path file, String text) throws IOException {
    try (OutputStream out = fs.create(file, true)) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
