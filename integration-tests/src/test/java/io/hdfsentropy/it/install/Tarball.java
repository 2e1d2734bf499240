package io.hdfsentropy.it.install;

import io.hdfsentropy.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarFile;

/** The tarball that was built with the jar. */
record Tarball(Path file, String topFolder) {
  static final Path JAR = Checkout.file("dist/target/hdfs-entropy.jar");

  static Tarball built() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      String name =
          "hdfs-entropy-"
              + jar.getManifest()
                  .getMainAttributes()
                  .getValue(Attributes.Name.IMPLEMENTATION_VERSION);
      return new Tarball(JAR.resolveSibling(name + ".tar.gz"), name);
    }
  }

  /** Returns the top folder. */
  Path unpackIn(Path folder) throws IOException {
    new Shell(Files.createDirectories(folder), Map.of("TARBALL", file.toString()))
        .run("tar -xzf \"$TARBALL\"");
    return folder.resolve(topFolder);
  }
}
