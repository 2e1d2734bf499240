package io.hdfsentropy.testbed;

import com.google.common.util.concurrent.AtomicLongMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Gives each DataNode a loopback address of its own, and counts the bytes of blocks between
 * addresses. An ordinary client has 127.0.0.1, and is therefore outside the cluster.
 */
public final class Network {
  static final String OUTSIDE = "127.0.0.1";

  /**
   * A dataset is not told whom it serves, but the DataNode names the serving thread after the peer.
   * A copy counts where it is received and a move where it is fetched, so each counts once.
   */
  private static final Pattern SERVING_THREAD =
      Pattern.compile("/([\\d.]+):\\d+ \\[(Sending|Copying|Receiving) block");

  private record Link(String from, String to) {}

  private final boolean sharesOneAddress;
  private final Map<String, String> racksByAddress = new ConcurrentHashMap<>();
  private final AtomicLongMap<Link> bytes = AtomicLongMap.create();

  Network(boolean sharesOneAddress) {
    this.sharesOneAddress = sharesOneAddress;
  }

  /** The bytes that went from one DataNode's host to another's. */
  public long bytesBetweenNodes() {
    return sum(this::isBetweenNodes);
  }

  /** Those of them that left their rack. */
  public long bytesAcrossRacks() {
    return sum(link -> isBetweenNodes(link) && !rackOf(link.from()).equals(rackOf(link.to())));
  }

  /** The bytes that clients on a DataNode read from it or wrote to it. */
  public long localBytes() {
    return sum(link -> link.from().equals(link.to()));
  }

  public void resetCounts() {
    bytes.clear();
  }

  /** Returns the address for a new node. */
  synchronized String attach(String rack) {
    if (sharesOneAddress) {
      return OUTSIDE;
    }
    // Debian gives 127.0.1.1 to the machine's own name.
    String address = "127.0.2." + (racksByAddress.size() + 1);
    racksByAddress.put(address, rack);
    return address;
  }

  /** Counts the bytes of the transfer that the current thread serves on this node. */
  LongConsumer meterOfThisThread(String nodeAddress) {
    Matcher thread = SERVING_THREAD.matcher(Thread.currentThread().getName());
    if (!thread.find()) {
      return count -> {};
    }
    Link link =
        thread.group(2).equals("Receiving")
            ? new Link(thread.group(1), nodeAddress)
            : new Link(nodeAddress, thread.group(1));
    return count -> bytes.addAndGet(link, count);
  }

  private boolean isBetweenNodes(Link link) {
    return !link.from().equals(link.to())
        && rackOf(link.from()).isPresent()
        && rackOf(link.to()).isPresent();
  }

  private Optional<String> rackOf(String address) {
    return Optional.ofNullable(racksByAddress.get(address));
  }

  private long sum(Predicate<Link> isCounted) {
    return bytes.asMap().entrySet().stream()
        .filter(link -> isCounted.test(link.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }
}
