package io.hdfsentropy.core.reads;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;

/**
 * Readers in a closed loop on the reference cluster, in steps of simulated time. Each node shares
 * its rate among its readers, sends heartbeats, and keeps some finished connections open.
 */
final class ScanSimulation {
  private static final long SECOND = 1_000_000_000;
  private static final long STEP = SECOND / 200;
  private static final int MAX_IDLE_CONNECTIONS = 16;

  final double[] describedRates = {2, 2, 2, 4, 4, 4, 8, 8, 8};
  final double[] realRates = describedRates.clone();
  int readerCount = 36;
  int fileCount = 360;
  int blocksPerFile = 1;
  int filesListedPerRead;
  int standingStreams;

  /** Whether each reader runs on a DataNode, or outside the cluster. */
  boolean readersOnNodes;

  private final Random random;

  private final ReadQueue[] queues = new ReadQueue[9];
  private final long[] heartbeatAt = new long[9];
  private final int[] reportedTransfers = new int[9];
  private final Deque<Integer> idleConnections = new ArrayDeque<>();
  private final List<Reader> readers = new ArrayList<>();
  private long now;
  private int localChances;
  private int localReads;

  private static final class Reader {
    final Deque<Integer> nodesToRead = new ArrayDeque<>();
    double partLeft = 1;
  }

  ScanSimulation(long seed) {
    random = new Random(seed);
    ReadYield yield = new ReadYield(Duration.ofSeconds(1), 0);
    Arrays.setAll(queues, node -> new ReadQueue(yield, 0));
    Arrays.setAll(heartbeatAt, node -> -random.nextLong(SECOND));
  }

  /** Returns the time of the scan over the time that the disks together need. */
  double scan() {
    long start = now;
    int unopened = fileCount;
    Arrays.setAll(reportedTransfers, node -> Math.max(standingStreams, reportedTransfers[node]));
    while (unopened > 0 || !readers.isEmpty()) {
      for (; unopened > 0 && readers.size() < readerCount; unopened--) {
        open();
      }
      step();
    }
    return (double) (now - start)
        / SECOND
        / (fileCount * blocksPerFile / Arrays.stream(realRates).sum());
  }

  /** Of the reads since the last call that had a local replica, the part that used it. */
  double takeLocality() {
    double locality = (double) localReads / localChances;
    localReads = 0;
    localChances = 0;
    return locality;
  }

  private void open() {
    for (int i = 0; i < filesListedPerRead; i++) {
      locate(/* read= */ false);
    }
    Reader reader = new Reader();
    reader.nodesToRead.addAll(locate(/* read= */ true));
    idleConnections.remove(reader.nodesToRead.peek());
    readers.add(reader);
  }

  private List<Integer> locate(boolean read) {
    ReadRequest request = new ReadRequest("a call");
    int client = readersOnNodes ? random.nextInt(9) : -1;
    List<Integer> firstChoices = new ArrayList<>();
    List<Integer> holders = List.of();
    for (int block = 0; block < blocksPerFile; block++) {
      holders = stockPlacement();
      int first = sort(request, holders, client);
      firstChoices.add(first);
      localChances += read && holders.contains(client) ? 1 : 0;
      localReads += read && first == client ? 1 : 0;
    }
    sort(request, holders, client);
    return firstChoices;
  }

  private int sort(ReadRequest request, List<Integer> holders, int client) {
    ReadOrder<Integer> order = new ReadOrder<>(request, 128 << 20, now);
    for (int node : holders) {
      long readNanos = (long) (SECOND / describedRates[node]);
      queues[node].observe(heartbeatAt[node], reportedTransfers[node], readNanos, 1);
      int distance = node == client ? 0 : client >= 0 && node % 3 == client % 3 ? 2 : 4;
      order.add(node, distance, queues[node], readNanos, 1);
    }
    Integer[] ordered = new Integer[holders.size()];
    order.finish(ordered);
    return ordered[0];
  }

  /** One replica anywhere and two on another rack; a node's rack is its number modulo 3. */
  private List<Integer> stockPlacement() {
    int first = random.nextInt(9);
    int rack = (first + 1 + random.nextInt(2)) % 3;
    int row = random.nextInt(3);
    List<Integer> holders = Arrays.asList(first, rack + 3 * row, rack + 3 * ((row + 1) % 3));
    Collections.shuffle(holders, random);
    return holders;
  }

  private void step() {
    now += STEP;
    Multiset<Integer> active = HashMultiset.create();
    readers.forEach(reader -> active.add(reader.nodesToRead.peek()));
    for (int node = 0; node < 9; node++) {
      if (now - heartbeatAt[node] >= SECOND) {
        heartbeatAt[node] = now;
        reportedTransfers[node] =
            standingStreams + active.count(node) + Collections.frequency(idleConnections, node);
      }
    }
    for (Reader reader : readers) {
      int node = reader.nodesToRead.getFirst();
      reader.partLeft -= realRates[node] / active.count(node) * STEP / SECOND;
      if (reader.partLeft <= 1e-9) {
        reader.partLeft = 1;
        idleConnections.add(reader.nodesToRead.remove());
        idleConnections.remove(reader.nodesToRead.peek());
      }
    }
    while (idleConnections.size() > MAX_IDLE_CONNECTIONS) {
      idleConnections.remove();
    }
    readers.removeIf(reader -> reader.nodesToRead.isEmpty());
  }
}
