package io.hdfsentropy.testbed.thrash;

import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Futures;
import io.hdfsentropy.testbed.Clients;
import io.hdfsentropy.testbed.IdleStreams;
import io.hdfsentropy.testbed.TestCluster;
import io.hdfsentropy.testbed.TestFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.io.erasurecode.ECSchema;

/**
 * Clients that write, check and delete replicated and striped files, and keep some idle logs open.
 */
final class Workload implements AutoCloseable {
  private static final int WRITERS = 2;
  private static final int READERS = 2;
  private static final int LOGS = 12;

  /** Never deleted, so that some files live through every fault. */
  private static final int LASTING_FILES = 60;

  /** Beyond this, each write is followed by a delete. */
  private static final int MAX_FILES = 120;

  /** Some heartbeats, and a few timeouts on a hung disk. */
  private static final Duration REREAD_PATIENCE = Duration.ofSeconds(20);

  private static final int MAX_BLOCKS_EACH = 4;
  private static final String STRIPED_DIRECTORY = "/striped";
  private static final ErasureCodingPolicy STRIPING =
      new ErasureCodingPolicy(new ECSchema("rs", 3, 2), 32 * 1024);

  private final TestCluster cluster;
  private final ExecutorService clients = Executors.newCachedThreadPool();
  private final List<Future<?>> running = new ArrayList<>();
  private final AtomicLong attempts = new AtomicLong();
  private final Set<String> writesUnderWay = ConcurrentHashMap.newKeySet();
  private final AtomicLong writes = new AtomicLong();
  private final AtomicLong reads = new AtomicLong();
  private final AtomicLong givenUp = new AtomicLong();
  private final Semaphore turns = new Semaphore(WRITERS + READERS, /* fair= */ true);
  private IdleStreams logs;
  private volatile boolean stopped;

  Workload(TestCluster cluster, SplittableRandom random) throws IOException {
    this.cluster = cluster;
    cluster.fs().addErasureCodingPolicies(new ErasureCodingPolicy[] {STRIPING});
    cluster.useErasureCoding(STRIPED_DIRECTORY, STRIPING.getName());
    cluster.files(LASTING_FILES / 2).blocksEach(MAX_BLOCKS_EACH).write();
    cluster.files(LASTING_FILES / 2).blocksEach(MAX_BLOCKS_EACH).under(STRIPED_DIRECTORY).write();
    logs = IdleStreams.open(cluster, cluster.fs(), LOGS);
    start(WRITERS, random, this::write);
    start(READERS, random, this::read);
  }

  long writes() {
    return writes.get();
  }

  long reads() {
    return reads.get();
  }

  /** The reads and writes that met one of the {@link StripedClientRaces}. */
  long givenUp() {
    return givenUp.get();
  }

  /** Returns once this many more files have been written, and as many read. */
  void awaitProgress(int files) throws IOException {
    long wantedWrites = writes() + files;
    long wantedReads = reads() + files;
    await("the clients")
        .atMost(TestCluster.PATIENCE)
        .until(
            () ->
                (writes() >= wantedWrites && reads() >= wantedReads)
                    || running.stream().anyMatch(Future::isDone));
    for (Future<?> client : running) {
      if (client.isDone()) {
        Futures.getChecked(client, IOException.class);
      }
    }
  }

  /**
   * Replaces the idle streams. Hadoop does not decommission a node while some open files need it.
   */
  void rollLogs() throws IOException {
    logs.close();
    logs = IdleStreams.open(cluster, cluster.fs(), LOGS);
  }

  /** Hadoop's client gives a stream up that loses six nodes with no write in between. */
  void appendToLogs() throws IOException {
    logs.appendAByte();
  }

  /**
   * Returns once the writes that are under way have ended; new ones go on. A striped write never
   * regains a node that it has lost, and it sleeps for 30 seconds if it loses two in quick
   * succession.
   */
  void awaitWritesUnderWay() {
    Set<String> earlier = Set.copyOf(writesUnderWay);
    await("the writes to " + earlier)
        .atMost(TestCluster.PATIENCE)
        .until(() -> earlier.stream().noneMatch(writesUnderWay::contains));
  }

  /** Returns once no client is at work. */
  void pause() {
    turns.acquireUninterruptibly(WRITERS + READERS);
  }

  void resume() {
    turns.release(WRITERS + READERS);
  }

  /** The blocks of every file that has been acknowledged and is not being deleted. */
  synchronized List<BlockInfo> blocks() {
    return cluster.replicas().blocksOf(cluster.allFiles());
  }

  /** Lets the clients end what they are doing, and throws what any of them has met. */
  void finish() throws IOException {
    stopped = true;
    await("the clients' end")
        .atMost(TestCluster.PATIENCE)
        .until(() -> running.stream().allMatch(Future::isDone));
    for (Future<?> client : running) {
      Futures.getChecked(client, IOException.class);
    }
    logs.close();
  }

  @Override
  public void close() {
    stopped = true;
    clients.shutdownNow();
  }

  private void start(int count, SplittableRandom seeds, Clients.Task<SplittableRandom> step) {
    for (int i = 0; i < count; i++) {
      SplittableRandom random = seeds.split();
      Callable<Void> client =
          () -> {
            while (!stopped) {
              turns.acquire();
              try {
                step.run(random);
              } finally {
                turns.release();
              }
            }
            return null;
          };
      running.add(clients.submit(client));
    }
  }

  private void write(SplittableRandom random) throws IOException {
    String directory =
        (random.nextBoolean() ? STRIPED_DIRECTORY : "/replicated")
            + "/"
            + attempts.incrementAndGet();
    writesUnderWay.add(directory);
    try {
      cluster
          .files(1)
          .under(directory)
          .blocksEach(1 + random.nextInt(MAX_BLOCKS_EACH))
          .atDiskSpeed(1)
          .write();
    } catch (RuntimeException e) {
      if (!StripedClientRaces.isWritersOwnCheck(e)) {
        throw e;
      }
      givenUp.incrementAndGet();
      cluster.fs().delete(new Path(directory), /* recursive= */ true);
      return;
    } finally {
      writesUnderWay.remove(directory);
    }
    writes.incrementAndGet();
    deleteIfTooMany(random);
  }

  private synchronized void deleteIfTooMany(SplittableRandom random) throws IOException {
    List<TestFile> files = cluster.allFiles();
    if (files.size() > MAX_FILES) {
      cluster.delete(List.of(files.get(random.nextInt(LASTING_FILES, files.size()))));
    }
  }

  private void read(SplittableRandom random) throws IOException {
    List<TestFile> files = cluster.allFiles();
    // The lower of two draws, so that some files are hotter than others.
    TestFile file = files.get(Math.min(random.nextInt(files.size()), random.nextInt(files.size())));
    try {
      cluster.verify(file);
      reads.incrementAndGet();
    } catch (IOException | NullPointerException e) {
      // Hadoop 3.5 retries a failed striped read on a stream that it has closed.
      boolean deletedMeanwhile = !cluster.allFiles().contains(file);
      if (deletedMeanwhile) {
        return;
      }
      if (!StripedClientRaces.mayBeReadPastASurplusCopy(e)) {
        throw e;
      }
      awaitReadable(file);
      givenUp.incrementAndGet();
    }
  }

  /** Holds the deletions back, since one could hide that the file is lost. */
  private synchronized void awaitReadable(TestFile file) {
    if (cluster.allFiles().contains(file)) {
      await("a second read of " + file.path())
          .atMost(REREAD_PATIENCE)
          .ignoreExceptionsInstanceOf(IOException.class)
          .until(
              () -> {
                cluster.verify(file);
                return true;
              });
    }
  }
}
