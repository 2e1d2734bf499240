package io.hdfsentropy.monitor.recovery;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** Loads a second, working Hadoop in which a method has another name, as in a future release. */
final class AlteredHadoop extends URLClassLoader {
  private final String method;

  private AlteredHadoop(URL[] classPath, String method) {
    super(classPath, ClassLoader.getPlatformClassLoader());
    this.method = method;
  }

  /** The result may be made of the JDK's classes only. */
  static <T> T withoutMethod(String method, Class<? extends Callable<T>> scenario)
      throws Exception {
    List<URL> classPath = new ArrayList<>();
    for (String entry :
        Splitter.on(File.pathSeparatorChar).split(System.getProperty("java.class.path"))) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    // Left open: Hadoop's shutdown hooks load classes from it.
    ClassLoader loader = new AlteredHadoop(classPath.toArray(URL[]::new), method);
    @SuppressWarnings("unchecked") // The same class, loaded anew.
    FutureTask<T> task =
        new FutureTask<>(
            (Callable<T>) loader.loadClass(scenario.getName()).getConstructor().newInstance());
    Thread thread = new Thread(task, "altered-hadoop");
    thread.setContextClassLoader(loader);
    thread.start();
    return task.get();
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (isLibrary(name)) {
      // Shared, since loading and compiling them anew would take most of a test's time.
      return AlteredHadoop.class.getClassLoader().loadClass(name);
    }
    boolean isAltered =
        name.startsWith("org.apache.hadoop.hdfs.server.") && !name.contains(".Entropy");
    URL original = isAltered ? findResource(name.replace('.', '/') + ".class") : null;
    if (original == null) {
      return super.findClass(name);
    }
    ClassWriter altered = new ClassWriter(0);
    try {
      new ClassReader(Resources.toByteArray(original))
          .accept(new ClassRemapper(altered, new Renamer()), 0);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
    byte[] bytes = altered.toByteArray();
    return defineClass(name, bytes, 0, bytes.length);
  }

  private static boolean isLibrary(String name) {
    return name.startsWith("org.apache.hadoop.thirdparty.")
        || !(name.startsWith("org.apache.hadoop.") || name.startsWith("io.hdfsentropy."));
  }

  private final class Renamer extends Remapper {
    Renamer() {
      super(Opcodes.ASM9);
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
      return name.equals(method) ? name + "Renamed" : name;
    }
  }
}
