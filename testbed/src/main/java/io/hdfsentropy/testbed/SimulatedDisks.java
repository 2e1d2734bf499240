package io.hdfsentropy.testbed;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;

/** One node's disks. Each is a queue in which every read and write waits its turn. */
final class SimulatedDisks {
  private static final int FAULTY_READ_COST = 3;
  private static final int SLOW_DISK_COST = 10;

  /** One disk's queue, and what it has taken on since its load was last asked for. */
  private static final class DiskQueue {
    long idleAtNanos = System.nanoTime();
    long sinceNanos = idleAtNanos;
    long busyNanos;
    long waitedNanos;
    long requests;
  }

  private final String host;
  private final Hardware hardware;
  private final DiskJournal journal;
  private final SplittableRandom faults;
  private volatile boolean faultyReads;
  private volatile boolean full;
  private volatile boolean throttled = true;
  private volatile boolean refusesWrites;
  private volatile boolean hung;
  private final Map<String, DiskAilment> ailments = new ConcurrentHashMap<>();
  private final Map<String, DiskQueue> queues = new HashMap<>();

  SimulatedDisks(String host, Hardware hardware, DiskJournal journal) {
    this.host = host;
    this.hardware = hardware;
    this.journal = journal;

    this.faults = new SplittableRandom(host.hashCode());
  }

  Hardware hardware() {
    return hardware;
  }

  void setThrottled(boolean throttled) {
    this.throttled = throttled;
    if (!throttled) {
      hung = false;
    }
  }

  /** Makes transfers wait until the disk is no longer simulated. */
  void hang() {
    hung = true;
  }

  void afflict(String storageId, DiskAilment ailment) {
    ailments.put(storageId, ailment);
  }

  void heal() {
    ailments.clear();
  }

  void checkReadable(FsVolumeSpi disk) throws IOException {
    if (has(disk, DiskAilment.ERRORS)) {
      // Hadoop tells a disk's fault from the network's by these words.
      throw new IOException("Input/output error");
    }
  }

  void setFaultyReads(boolean faulty) {
    faultyReads = faulty;
  }

  void setFull(boolean full) {
    this.full = full;
  }

  long nonDfsBytes(long dfsBytes) {
    return full ? hardware.capacityBytes() - dfsBytes : hardware.nonDfsBytes();
  }

  void refuseWrites() {
    refusesWrites = true;
  }

  boolean refusesWrites() {
    return refusesWrites || full;
  }

  void log(DiskJournal.Action action, long blockId) {
    journal.add(new DiskJournal.Event(host, action, blockId));
  }

  /** How many times its size the next replica costs to read. */
  synchronized int nextReadCost() {
    return faultyReads && faults.nextDouble() < hardware.faultChance() ? FAULTY_READ_COST : 1;
  }

  /** Returns when the disk would have served these bytes. */
  void transfer(FsVolumeSpi disk, long bytes) throws InterruptedIOException {
    if (!throttled || bytes <= 0) {
      return;
    }
    long doneAtNanos = enqueue(disk, has(disk, DiskAilment.SLOW) ? SLOW_DISK_COST * bytes : bytes);
    while (isHung(disk) || System.nanoTime() < doneAtNanos) {
      LockSupport.parkNanos(
          isHung(disk) ? MILLISECONDS.toNanos(50) : doneAtNanos - System.nanoTime());
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("interrupted in the disk queue of " + host);
      }
    }
  }

  /** The disk's mean load since the last call. */
  synchronized DiskReporter.Load takeLoad(String storageId) {
    DiskQueue queue = queueOf(storageId);
    long now = System.nanoTime();
    float elapsed = Math.max(1f, (float) (now - queue.sinceNanos));
    DiskReporter.Load load =
        new DiskReporter.Load(
            Math.min(1, (float) queue.busyNanos / elapsed),
            (float) queue.waitedNanos / elapsed,
            (float) Math.max(0, queue.idleAtNanos - now) / 1e9f,
            (float) queue.waitedNanos / 1e9f / (float) Math.max(1, queue.requests));
    queue.sinceNanos = now;
    queue.busyNanos = 0;
    queue.waitedNanos = 0;
    queue.requests = 0;
    return load;
  }

  private synchronized long enqueue(FsVolumeSpi disk, long bytes) {
    DiskQueue queue = queueOf(disk.getStorageID());
    long now = System.nanoTime();
    long takes = (long) (bytes * 1e9 / hardware.bytesPerSecondOfOne(disk.getStorageType()));
    queue.idleAtNanos = Math.max(now, queue.idleAtNanos) + takes;
    queue.busyNanos += takes;
    queue.waitedNanos += queue.idleAtNanos - now;
    queue.requests++;
    return queue.idleAtNanos;
  }

  private boolean isHung(FsVolumeSpi disk) {
    return hung || has(disk, DiskAilment.HUNG);
  }

  private boolean has(FsVolumeSpi disk, DiskAilment ailment) {
    return ailments.get(disk.getStorageID()) == ailment;
  }

  private DiskQueue queueOf(String storageId) {
    return queues.computeIfAbsent(storageId, id -> new DiskQueue());
  }
}
