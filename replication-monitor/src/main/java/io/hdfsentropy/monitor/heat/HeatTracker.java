package io.hdfsentropy.monitor.heat;

import com.google.common.collect.Multiset;
import io.hdfsentropy.core.heat.AccessLog;
import io.hdfsentropy.core.heat.HeatSnapshot;
import io.hdfsentropy.core.heat.HeatTable;
import io.hdfsentropy.monitor.lock.NamesystemLock;
import io.hdfsentropy.support.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockInfo;
import org.apache.hadoop.hdfs.server.namenode.EntropyLockBridge.Part;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.util.Time;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns opened paths into the heat of inodes, which follows a file through renames. */
public final class HeatTracker {
  private static final Logger LOG = LoggerFactory.getLogger(HeatTracker.class);
  static final int MAX_FILES = 200_000;
  private static final int MAX_OPENS_PER_UPDATE = 50_000;

  private final FSDirectory directory;
  private final NamesystemLock lock;
  private final PathResolver resolver;
  private final OpenQueue opens;
  private final HeatTable table;
  private final AccessLog ownOpens = new AccessLog(MAX_FILES);
  private final long periodMillis;
  private final AtomicLong receivedOpens = new AtomicLong();
  private final AtomicLong stripedReads = new AtomicLong();
  private final AtomicLong changes = new AtomicLong();
  private final AtomicLong countedOpens = new AtomicLong();
  private long periodEndMillis;
  private long droppedBefore;

  public HeatTracker(FSNamesystem namesystem, Configuration conf, OpenQueue opens) {
    this.directory = namesystem.getFSDirectory();
    this.lock = new NamesystemLock(namesystem);
    this.resolver = new PathResolver(directory, lock);
    this.opens = opens;
    this.table = new HeatTable(Settings.HEAT_ALPHA.getOrDefault(conf, LOG), MAX_FILES);
    this.periodMillis = Settings.HEAT_PERIOD.getOrDefault(conf, LOG).toMillis();
    this.periodEndMillis = Time.monotonicNow() + periodMillis;
  }

  public synchronized void update() throws InterruptedException {

    Map<Long, Integer> opensByInode = new HashMap<>();
    Multiset<String> paths = opens.drain(MAX_OPENS_PER_UPDATE);
    resolver
        .filesAt(paths.elementSet())
        .forEach(
            (path, file) -> {
              opensByInode.merge(file.inode, paths.count(path), Integer::sum);
              stripedReads.addAndGet((long) file.stripeWidth * paths.count(path));
            });
    record(opensByInode);
    opensByInode.forEach(ownOpens::add);
    countedOpens.addAndGet(paths.size());
    if (Time.monotonicNow() >= periodEndMillis) {
      closePeriod(droppedOpens());
    }
  }

  /** The opens that this NameNode has served itself, for the others to fetch. */
  public AccessLog ownOpens() {
    return ownOpens;
  }

  /** Counts opens that another NameNode has served. */
  public void receive(Map<Long, Integer> opensByInode) {
    record(opensByInode);
    receivedOpens.addAndGet(opensByInode.values().stream().mapToLong(count -> count).sum());
  }

  public HeatSnapshot snapshot() {
    return table.snapshot();
  }

  /** Takes in the heat that another NameNode has now, or that this one had some time ago. */
  public void adopt(HeatSnapshot other, Duration age) {
    table.raiseTo(other, Math.max(0, age.toMillis() / periodMillis));
    changes.addAndGet(other.heats.size());
  }

  public double heatOf(BlockInfo block) {
    return table.heatOf(block.getBlockCollectionId());
  }

  /** Runs the action on the hottest files that still exist, in that order, under the read lock. */
  public void forHottest(int count, BiConsumer<INodeFile, Double> action)
      throws InterruptedException {
    forFiles(table.hottest(count), action);
  }

  /** Runs the action as {@link #forHottest} does, but ranks by opens that lasted two periods. */
  public void forLastinglyOpened(int count, BiConsumer<INodeFile, Integer> action)
      throws InterruptedException {
    forFiles(table.lastinglyHottest(count), action);
  }

  public long lastingOpens() {
    return table.lastingAccesses();
  }

  public int fileCount() {
    return table.size();
  }

  public long countedOpens() {
    return countedOpens.get();
  }

  public long droppedOpens() {
    return opens.droppedCount();
  }

  /** The internal blocks that this NameNode's clients have begun to read so far. */
  public long stripedReads() {
    return stripedReads.get();
  }

  public long receivedOpens() {
    return receivedOpens.get();
  }

  public Duration period() {
    return Duration.ofMillis(periodMillis);
  }

  /** Grows with every change of the heat but its fading. */
  long changes() {
    return changes.get();
  }

  private void record(Map<Long, Integer> opensByInode) {
    opensByInode.forEach(table::record);
    changes.addAndGet(opensByInode.size());
  }

  private <V> void forFiles(Map<Long, V> byInode, BiConsumer<INodeFile, V> action)
      throws InterruptedException {
    lock.readEach(
        Part.GLOBAL,
        byInode.entrySet(),
        file -> {
          INode inode = directory.getInode(file.getKey());
          if (inode != null && inode.isFile()) {
            action.accept(inode.asFile(), file.getValue());
          }
        });
  }

  private void closePeriod(long dropped) {
    table.closePeriod();
    periodEndMillis = Time.monotonicNow() + periodMillis;
    if (dropped > droppedBefore) {
      LOG.info("{} opens in the last period came too fast to be counted", dropped - droppedBefore);
      droppedBefore = dropped;
    }
  }
}
