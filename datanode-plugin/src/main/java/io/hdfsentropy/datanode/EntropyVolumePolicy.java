package io.hdfsentropy.datanode;

import static java.util.Comparator.comparing;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Ordering;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.volumes.VolumeShares;
import io.hdfsentropy.datanode.volumes.MarksReader;
import io.hdfsentropy.datanode.volumes.VolumeStatus;
import io.hdfsentropy.support.marks.DataDirectories;
import io.hdfsentropy.support.marks.DiskMark;
import io.hdfsentropy.support.runtime.FaultLog;
import io.hdfsentropy.support.settings.HadoopSettings;
import io.hdfsentropy.support.settings.ObserveOnly;
import io.hdfsentropy.support.settings.Part;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.RoundRobinVolumeChoosingPolicy;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.VolumeChoosingPolicy;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.impl.FsVolumeImpl;
import org.apache.hadoop.util.DiskChecker;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shares a DataNode's new blocks among its disks by rate and free space, and keeps them off disks
 * that are sick or drained while another has room. Whatever Hadoop's own policy would accept, it
 * accepts. Name it in {@code dfs.datanode.fsdataset.volume.choosing.policy}.
 */
public final class EntropyVolumePolicy<V extends FsVolumeSpi>
    implements VolumeChoosingPolicy<V>, Configurable {
  private static final Logger LOG = LoggerFactory.getLogger(EntropyVolumePolicy.class);

  /** Hadoop keeps this much of each volume free, from 3.4 on. */
  private static final String MARGIN_KEY =
      "dfs.datanode.round-robin-volume-choosing-policy.additional-available-space";

  /** A slow disk is the lesser evil, and one that is about to be pulled the greatest. */
  private static final Ordering<DiskHealth> BEST_FIRST =
      Ordering.from(comparing(DiskHealth::drained).thenComparing(DiskHealth::condition));

  private final FaultLog faults = new FaultLog(LOG, "The choice of a volume fell back to stock");
  private final VolumeShares<V> shares = new VolumeShares<>();
  private final RoundRobinVolumeChoosingPolicy<V> stock = new RoundRobinVolumeChoosingPolicy<>();

  // Hadoop sets these before the first choice.
  private @Nullable Configuration conf;
  private boolean onlyObserves;
  private long marginBytes;
  private double maxFullness;

  /** Blocks arrive before the disk monitor's first round, so the policy reads the marks too. */
  private Map<Path, DiskMark> marksAtStart = ImmutableMap.of();

  @Override
  public void setConf(Configuration conf) {
    this.conf = conf;
    ReflectionUtils.setConf(stock, conf);
    try {
      onlyObserves = ObserveOnly.parts(conf, LOG).contains(Part.VOLUMES);
      marginBytes = Math.max(0, conf.getLong(MARGIN_KEY, HadoopSettings.USUAL_VOLUME_MARGIN_BYTES));
      maxFullness = Settings.MAX_FULLNESS.getOrDefault(conf, LOG);
      marksAtStart = new MarksReader(conf).read();
    } catch (RuntimeException | LinkageError e) {
      faults.record(e);
    }
  }

  @Override
  public @Nullable Configuration getConf() {
    return conf;
  }

  /** The NameNode's hint always names the node's first disk, so it is not followed. */
  @Override
  public V chooseVolume(List<V> volumes, long replicaBytes, @Nullable String storageId)
      throws IOException {
    if (onlyObserves) {
      return stock.chooseVolume(volumes, replicaBytes, storageId);
    }
    try {
      Multimap<DiskHealth, V> byHealth =
          MultimapBuilder.treeKeys(BEST_FIRST).arrayListValues().build();
      volumes.forEach(volume -> byHealth.put(statusOf(volume).health, volume));
      for (Collection<V> alike : byHealth.asMap().values()) {
        Optional<V> chosen = chooseAmong(ImmutableList.copyOf(alike), replicaBytes);
        if (chosen.isPresent()) {
          return chosen.get();
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      faults.record(e);
    }
    return stock.chooseVolume(volumes, replicaBytes, storageId);
  }

  private Optional<V> chooseAmong(List<V> volumes, long replicaBytes) throws IOException {
    List<VolumeShares.Candidate<V>> withRoom = new ArrayList<>();
    for (V volume : volumes) {
      long freeBytes = volume.getAvailable();
      if (freeBytes - marginBytes > replicaBytes) {
        double freePart =
            volume instanceof FsVolumeImpl
                ? (double) freeBytes / Math.max(1, ((FsVolumeImpl) volume).getCapacity())
                : 1;
        VolumeStatus status = statusOf(volume);
        withRoom.add(
            new VolumeShares.Candidate<>(volume, status.bytesPerSecond, freePart, status.busy));
      }
    }
    if (!withRoom.isEmpty()) {
      return Optional.of(shares.choose(withRoom, maxFullness));
    }
    try {
      // Before 3.4, Hadoop keeps no margin.
      return Optional.of(stock.chooseVolume(volumes, replicaBytes, null));
    } catch (DiskChecker.DiskOutOfSpaceException e) {
      return Optional.empty();
    }
  }

  private VolumeStatus statusOf(V volume) {
    return VolumeStatus.of(volume)
        .orElseGet(
            () -> {
              DiskMark mark =
                  marksAtStart.isEmpty() || volume.getStorageType() == StorageType.PROVIDED
                      ? null
                      : marksAtStart.get(DataDirectories.of(volume));
              boolean isDrained =
                  mark != null && mark.drained() && mark.appliesTo(volume.getStorageID());
              return new VolumeStatus(
                  DiskHealth.of(DiskHealth.Condition.HEALTHY, "", isDrained),
                  OptionalDouble.empty(),
                  0);
            });
  }
}
