package io.hdfsentropy.monitor.lock;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.collect.Maps;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.hadoop.hdfs.server.blockmanagement.EntropyRecoveryBridge;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;

/** Does long work under the namesystem lock in short holds, so that clients get in between. */
public final class NamesystemLock {
  private static final long MAX_HOLD_NANOS = MILLISECONDS.toNanos(1);

  /** Leaves clients three quarters of the time, even where the lock is not fair. */
  private static final int RESTS_PER_HOLD = 3;

  private static final String OPERATION = "hdfsEntropy";

  private final FSNamesystem namesystem;
  private final Map<Part, EntropyLockBridge> parts;

  public NamesystemLock(FSNamesystem namesystem) {
    this.namesystem = namesystem;
    this.parts =
        Maps.toMap(
            EnumSet.allOf(Part.class), part -> new EntropyLockBridge(namesystem, part, OPERATION));
  }

  /** The condition under which Hadoop's own recovery runs: active, and out of safe mode. */
  public boolean mayRecover() {
    return namesystem.isRunning()
        && namesystem.getBlockManager().isPopulatingReplQueues()
        && !namesystem.isInSafeMode();
  }

  public <T> void readEach(Part part, Iterable<T> items, Consumer<T> action)
      throws InterruptedException {
    EntropyLockBridge lock = requireNonNull(parts.get(part));
    for (Iterator<T> remaining = items.iterator(); remaining.hasNext(); ) {
      lock.readLock();
      long start = System.nanoTime();
      try {
        doSome(remaining, action);
      } finally {
        lock.readUnlock();
      }
      restAfter(start);
    }
  }

  /** Runs the action on each item under the write lock, while the NameNode may recover blocks. */
  public <T> void recoverEach(Iterable<T> items, Consumer<T> action) throws InterruptedException {
    Iterator<T> remaining = items.iterator();
    boolean allowed = true;
    while (allowed && remaining.hasNext()) {
      allowed = recover(() -> doSome(remaining, action));
    }
  }

  /** Runs the action under the blocks' write lock, unless the NameNode may not recover blocks. */
  public boolean recover(Runnable action) throws InterruptedException {
    EntropyLockBridge lock = requireNonNull(parts.get(Part.BM));
    lock.writeLock();
    long start = System.nanoTime();
    boolean allowed;
    try {
      allowed = mayRecover();
      if (allowed) {
        action.run();
      }
    } finally {
      lock.writeUnlock();
    }
    restAfter(start);
    return allowed;
  }

  public EntropyRecoveryBridge installBridge(EntropyRecoveryBridge.Gate gate)
      throws ReflectiveOperationException {
    namesystem.writeLock();
    try {
      return new EntropyRecoveryBridge(namesystem.getBlockManager(), gate);
    } finally {
      namesystem.writeUnlock(OPERATION);
    }
  }

  private static <T> void doSome(Iterator<T> items, Consumer<T> action) {
    long start = System.nanoTime();
    do {
      action.accept(items.next());
    } while (items.hasNext() && System.nanoTime() - start < MAX_HOLD_NANOS);
  }

  /** Rests in proportion to the hold, but no longer if a garbage collection has stretched it. */
  private static void restAfter(long holdStartNanos) {
    LockSupport.parkNanos(
        RESTS_PER_HOLD * Math.min(MAX_HOLD_NANOS, System.nanoTime() - holdStartNanos));
  }
}
