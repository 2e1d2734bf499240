package org.apache.hadoop.hdfs.server.namenode;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * One part of the namesystem lock. From 3.5.0 on, files and blocks can have locks of their own;
 * before that, every part is the whole lock. Internal.
 */
public final class EntropyLockBridge {
  private static final String MODE_CLASS = "org.apache.hadoop.hdfs.util.RwLockMode";

  /** The parts, under the names that Hadoop gives them. */
  public enum Part {
    /** The directory tree. */
    FS,
    /** The blocks and DataNodes. */
    BM,
    GLOBAL
  }

  private final MethodHandle readLock;
  private final MethodHandle readUnlock;
  private final MethodHandle writeLock;
  private final MethodHandle writeUnlock;

  /** Hadoop names the operation in its log and metrics of long holds. */
  public EntropyLockBridge(FSNamesystem namesystem, Part part, String operation) {
    List<Object> mode = modeOf(part);
    List<Object> modeAndOperation = new ArrayList<>(mode);
    modeAndOperation.add(operation);
    readLock = bind(namesystem, "readLockInterruptibly", mode);
    readUnlock = bind(namesystem, "readUnlock", modeAndOperation);
    writeLock = bind(namesystem, "writeLockInterruptibly", mode);
    writeUnlock = bind(namesystem, "writeUnlock", modeAndOperation);
  }

  public void readLock() throws InterruptedException {
    call(readLock);
  }

  public void readUnlock() throws InterruptedException {
    call(readUnlock);
  }

  public void writeLock() throws InterruptedException {
    call(writeLock);
  }

  public void writeUnlock() throws InterruptedException {
    call(writeUnlock);
  }

  /** The argument that names the part, or none on a Hadoop with a single lock. */
  private static List<Object> modeOf(Part part) {
    try {
      Class<?> modes = Class.forName(MODE_CLASS, true, FSNamesystem.class.getClassLoader());
      return Collections.singletonList(modes.getField(part.name()).get(null));
    } catch (ReflectiveOperationException e) {
      return Collections.emptyList();
    }
  }

  private static MethodHandle bind(FSNamesystem namesystem, String method, List<Object> arguments) {
    Class<?>[] types = arguments.stream().map(Object::getClass).toArray(Class<?>[]::new);
    try {
      MethodHandle handle =
          MethodHandles.publicLookup()
              .bind(namesystem, method, MethodType.methodType(void.class, types));
      return MethodHandles.insertArguments(handle, 0, arguments.toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Hadoop has no FSNamesystem." + method, e);
    }
  }

  private static void call(MethodHandle method) throws InterruptedException {
    try {
      method.invokeExact();
    } catch (InterruptedException | RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("The lock's methods throw nothing else", e);
    }
  }
}
