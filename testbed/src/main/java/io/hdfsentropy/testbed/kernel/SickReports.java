package io.hdfsentropy.testbed.kernel;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the NameNode's log has said of sick disks. */
public final class SickReports {
  private static final Pattern LINE =
      Pattern.compile("The disk \"([^\"]+)\" on \"[^\"]+\" is (.*)");

  private final Map<String, String> latestByDirectory = new ConcurrentHashMap<>();
  private final Set<String> everSick = ConcurrentHashMap.newKeySet();
  private final AtomicInteger count = new AtomicInteger();

  /** Whether the disk is reported as "slow" or as "failing" at present. */
  public boolean says(KernelNode.SlowDisk disk, String sickness) {
    return latestByDirectory.getOrDefault(disk.directory().toString(), "").startsWith(sickness);
  }

  /** How often any disk has been reported as sick. */
  public int count() {
    return count.get();
  }

  /** The disks that were reported although nothing was done to them. */
  List<Path> falseOnes(List<KernelNode.SlowDisk> disks) {
    return disks.stream()
        .filter(disk -> !disk.wasMadeSick())
        .map(KernelNode.SlowDisk::directory)
        .filter(directory -> everSick.contains(directory.toString()))
        .toList();
  }

  void read(String logLine) {
    Matcher line = LINE.matcher(logLine);
    if (line.find()) {
      latestByDirectory.put(line.group(1), line.group(2));
      if (line.group(2).matches("(slow|failing).*")) {
        everSick.add(line.group(1));
        count.incrementAndGet();
      }
    }
  }
}
