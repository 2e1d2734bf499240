package io.hdfsentropy.monitor;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;

/** Does long work under the namesystem lock in short holds, so that clients get in between. */
final class NamesystemLock {
  private static final long MAX_HOLD_NANOS = MILLISECONDS.toNanos(2);
  private static final String OPERATION = "hdfsEntropy";

  private final FSNamesystem namesystem;

  NamesystemLock(FSNamesystem namesystem) {
    this.namesystem = namesystem;
  }

  /** The condition under which Hadoop's own recovery runs: active, and out of safe mode. */
  boolean mayRecover() {
    return namesystem.isRunning()
        && namesystem.getBlockManager().isPopulatingReplQueues()
        && !namesystem.isInSafeMode();
  }

  <T> void readEach(Iterable<T> items, Consumer<T> action) throws InterruptedException {
    for (Iterator<T> remaining = items.iterator(); remaining.hasNext(); ) {
      namesystem.readLockInterruptibly();
      try {
        forOneHold(remaining, action);
      } finally {
        namesystem.readUnlock(OPERATION);
      }
    }
  }

  /** Stops early if the NameNode may no longer recover blocks. */
  <T> void recoverEach(Iterable<T> items, Consumer<T> action) throws InterruptedException {
    Iterator<T> remaining = items.iterator();
    boolean allowed = true;
    while (allowed && remaining.hasNext()) {
      allowed = recover(() -> forOneHold(remaining, action));
    }
  }

  /** Runs the action under the write lock, unless the NameNode may not recover blocks. */
  boolean recover(Runnable action) throws InterruptedException {
    namesystem.writeLockInterruptibly();
    try {
      boolean allowed = mayRecover();
      if (allowed) {
        action.run();
      }
      return allowed;
    } finally {
      namesystem.writeUnlock(OPERATION);
    }
  }

  EntropyRecoveryBridge installBridge(EntropyRecoveryBridge.Gate gate)
      throws ReflectiveOperationException {
    namesystem.writeLock();
    try {
      return new EntropyRecoveryBridge(namesystem.getBlockManager(), gate);
    } finally {
      namesystem.writeUnlock(OPERATION);
    }
  }

  private static <T> void forOneHold(Iterator<T> items, Consumer<T> action) {
    long start = System.nanoTime();
    do {
      action.accept(items.next());
    } while (items.hasNext() && System.nanoTime() - start < MAX_HOLD_NANOS);
  }
}
