package io.hdfsentropy.balancer.options;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.hdfsentropy.core.text.UserText;
import io.hdfsentropy.support.io.InputException;
import io.hdfsentropy.support.io.UserFiles;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** DataNodes named on the command line or in a hosts file, in the stock balancer's format. */
public final class HostList {
  public static final int MAX_FILE_BYTES = 8 << 20;

  /** Spreadsheets add quotes and semicolons, which would keep an exclusion from matching. */
  private static final Splitter WORDS =
      Splitter.on(CharMatcher.whitespace().or(CharMatcher.anyOf(",;\"'"))).omitEmptyStrings();

  private final String flag;
  private final ImmutableSet<String> entries;

  private HostList(String flag, Collection<String> entries) {
    this.flag = flag;
    this.entries = entries.stream().map(Ascii::toLowerCase).collect(ImmutableSet.toImmutableSet());
  }

  static HostList of(String flag, String commaSeparated) {
    return new HostList(flag, WORDS.splitToList(commaSeparated));
  }

  public static HostList read(String flag, String fileName) {
    byte[] content;
    try {
      content = UserFiles.read(fileName, MAX_FILE_BYTES);
    } catch (InputException e) {
      throw new BadFlagException(flag + " file " + e.getMessage());
    }
    List<String> entries = new ArrayList<>();
    for (String line : Splitter.on(CharMatcher.anyOf("\r\n")).split(UserText.decode(content))) {
      int comment = line.indexOf('#');
      entries.addAll(WORDS.splitToList(comment < 0 ? line : line.substring(0, comment)));
    }
    return new HostList(flag, entries);
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  public boolean contains(DatanodeInfo node) {
    return namesOf(node).anyMatch(entries::contains);
  }

  /** Names the entries that match no live node, or a misspelt exclusion would go unnoticed. */
  public Optional<String> warningAbout(Collection<DatanodeInfo> liveNodes) {
    Set<String> unmatched =
        Sets.difference(
            entries, liveNodes.stream().flatMap(HostList::namesOf).collect(Collectors.toSet()));
    return unmatched.isEmpty()
        ? Optional.empty()
        : Optional.of(
            flag
                + " names "
                + unmatched.size()
                + " hosts that are no live DataNodes: "
                + quote(String.join(", ", unmatched)));
  }

  private static Stream<String> namesOf(DatanodeInfo node) {
    return Stream.of(node.getHostName(), node.getIpAddr())
        .map(Ascii::toLowerCase)
        .flatMap(host -> Stream.of(host, host + ":" + node.getXferPort()));
  }
}
