package io.hdfsentropy.datanode.volumes;

import com.google.common.collect.MapMaker;
import io.hdfsentropy.core.measure.DiskHealth;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.hadoop.hdfs.server.datanode.fsdataset.FsVolumeSpi;

/** What the disk monitor has last told the volume policy of one volume. */
public final class VolumeStatus {
  /** The key is the volume, since Hadoop creates the two parts apart and both see only that. */
  private static final Map<FsVolumeSpi, VolumeStatus> BY_VOLUME =
      new MapMaker().weakKeys().makeMap();

  public final DiskHealth health;
  public final OptionalDouble bytesPerSecond;
  public final double busy;

  public VolumeStatus(DiskHealth health, OptionalDouble bytesPerSecond, double busy) {
    this.health = health;
    this.bytesPerSecond = bytesPerSecond;
    this.busy = busy;
  }

  public static void publish(FsVolumeSpi volume, VolumeStatus status) {
    BY_VOLUME.put(volume, status);
  }

  /** Empty without the disk monitor, and before its first round. */
  public static Optional<VolumeStatus> of(FsVolumeSpi volume) {
    return Optional.ofNullable(BY_VOLUME.get(volume));
  }
}
