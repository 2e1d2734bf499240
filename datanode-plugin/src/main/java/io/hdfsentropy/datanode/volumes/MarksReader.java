package io.hdfsentropy.datanode.volumes;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.marks.DiskMark;
import io.hdfsentropy.support.marks.DiskMarks;
import io.hdfsentropy.support.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the operator's marks again and again, and logs each problem once. Not thread-safe. */
public final class MarksReader {
  private static final Logger LOG = LoggerFactory.getLogger(MarksReader.class);

  private final DiskMarks folder;
  private ImmutableMap<Path, DiskMark> marks = ImmutableMap.of();
  private Set<String> problems = ImmutableSet.of();

  public MarksReader(Configuration conf) {
    folder = new DiskMarks(Paths.get(Settings.STATE_DIR.getOrDefault(conf, LOG)));
  }

  /** Returns the last marks if the folder cannot be read at present. */
  public ImmutableMap<Path, DiskMark> read() {
    Set<String> found = new TreeSet<>();
    try {
      marks = folder.read(found::add);
    } catch (IOException e) {
      found.add(UserText.causeOf(e));
    }
    Sets.difference(found, problems)
        .forEach(problem -> LOG.warn("A mark of disks drain may be missed: {}", problem));
    problems = found;
    return marks;
  }
}
