package io.hdfsentropy.core.health;

import static java.util.Comparator.comparing;

import com.google.auto.value.AutoValue;
import io.hdfsentropy.core.measure.DiskHealth;
import io.hdfsentropy.core.measure.MeasuredDisk;
import io.hdfsentropy.core.text.UserText;
import java.util.Comparator;
import java.util.OptionalInt;

/** A disk that is sick or drained, as the operator is told of it. All its text is on one line. */
@AutoValue
public abstract class AvoidedDisk {
  /** The disks that nobody has dealt with come first, and the sickest among them. */
  public static final Comparator<AvoidedDisk> MOST_URGENT_FIRST =
      comparing((AvoidedDisk disk) -> disk.health().drained())
          .thenComparing(disk -> disk.health().condition(), Comparator.reverseOrder())
          .thenComparing(AvoidedDisk::host)
          .thenComparing(AvoidedDisk::directory);

  public abstract String host();

  public abstract String directory();

  public abstract String storageId();

  public abstract DiskHealth health();

  /** The blocks that one NameNode knows on it; empty before the disk's first block report. */
  public abstract OptionalInt blocks();

  public static AvoidedDisk of(String host, MeasuredDisk disk, OptionalInt blocks) {
    return new AutoValue_AvoidedDisk(
        UserText.oneLine(host), disk.directory(), disk.id(), disk.health(), blocks);
  }

  /** What the operator should do next, with the command. */
  public final String advice() {
    String argument = UserText.shellWord(directory());
    if (!health().drained()) {
      return "To empty it, run hdfs entropy disks drain "
          + argument
          + " on that host, and then hdfs balancer";
    }
    return blocks().equals(OptionalInt.of(0))
        ? "Run hdfs balancer, and once it says that the disk can be pulled, take it out of"
            + " dfs.datanode.data.dir. To use it again, run hdfs entropy disks resume "
            + argument
            + " on that host"
        : "Run hdfs balancer to empty it";
  }
}
