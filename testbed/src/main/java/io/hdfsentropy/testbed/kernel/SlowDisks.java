package io.hdfsentropy.testbed.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.hdfsentropy.testbed.Checkout;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Real ext4 file systems on kernel block devices whose rate can be set at any time. */
public final class SlowDisks implements Closeable {
  private static final double SEEK_MILLIS = 4;

  private final Process keeper;
  private final Path home;

  /** The disks start without any limit. */
  SlowDisks(int count) throws IOException {
    // In a session of its own, the script survives Ctrl-C, and can unmount.
    keeper =
        new ProcessBuilder("setsid", "--wait", script(), String.valueOf(count))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String line = keeper.inputReader().readLine();
    if (line == null) {
      throw new IOException("The slow disks could not be set up");
    }
    home = Path.of(line);
  }

  /** Returns what this machine lacks to run such disks; empty if nothing. */
  public static Optional<String> obstacle() throws IOException {
    Process check = new ProcessBuilder(script(), "check").redirectErrorStream(true).start();
    return Optional.ofNullable(check.inputReader().readLine());
  }

  Path mountPoint(int disk) {
    return home.resolve("disk" + disk);
  }

  /** A rate of 0 lifts the limit. */
  void setRate(int disk, double bytesPerSecond) throws IOException {
    set(disk, "seek_ms", SEEK_MILLIS);
    set(disk, "rate", bytesPerSecond / 1e6);
  }

  void setErrors(int disk, double part) throws IOException {
    set(disk, "errors", part);
  }

  /** How long the disk has had work, by the kernel's count. */
  Duration busyTime(int disk) throws IOException {
    Path device = Path.of(Files.getFileStore(mountPoint(disk)).name()).getFileName();
    String stat = Files.readString(Path.of("/sys/class/block").resolve(device).resolve("stat"));
    return Duration.ofMillis(
        Long.parseLong(Splitter.on(' ').omitEmptyStrings().splitToList(stat).get(9)));
  }

  /** Writes out what is dirty, and drops these disks' blocks from the page cache. */
  void emptyCaches() throws IOException {
    run("ls -d disk* | xargs -P 0 -n 1 sync -f");
    evictBlocksOlderThan(Duration.ZERO);
  }

  /** Drops the blocks' clean pages from the cache, and starts to write the dirty ones. */
  void evictBlocksOlderThan(Duration age) throws IOException {
    run(
        "find disk* -name 'blk_*' ! -newermt %s -print0 | vmtouch -q -e -0 -b -"
            .formatted(Instant.now().minus(age)));
  }

  @Override
  public void close() throws IOException {
    keeper.getOutputStream().close();
    keeper.onExit().join();
  }

  private void run(String command) throws IOException {
    Process process =
        new ProcessBuilder("sh", "-c", command)
            .directory(home.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("This failed: " + command);
    }
  }

  private void set(int disk, String name, double value) throws IOException {
    Files.getFileAttributeView(home.resolve("control/d" + disk), UserDefinedFileAttributeView.class)
        .write(name, UTF_8.encode(String.valueOf(value)));
  }

  private static String script() {
    return Checkout.file("testbed/src/main/slow-disks/slow-disks.sh").toString();
  }
}
