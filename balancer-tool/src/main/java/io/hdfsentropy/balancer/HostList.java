package io.hdfsentropy.balancer;

import static io.hdfsentropy.core.text.UserText.quote;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.io.ByteStreams;
import io.hdfsentropy.core.text.UserText;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;

/** DataNodes named on the command line or in a hosts file, in the stock balancer's format. */
final class HostList {
  static final int MAX_FILE_BYTES = 8 << 20;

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

  static HostList read(String flag, String fileName) {
    byte[] content;
    try (InputStream in = new FileInputStream(fileName)) {
      content = ByteStreams.toByteArray(ByteStreams.limit(in, MAX_FILE_BYTES + 1L));
    } catch (IOException e) {
      throw new BadFlagException(flag + " cannot read " + quote(String.valueOf(e.getMessage())));
    }
    if (content.length > MAX_FILE_BYTES) {
      throw new BadFlagException(
          flag + " file " + quote(fileName) + " is larger than " + (MAX_FILE_BYTES >> 20) + " MiB");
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

  boolean contains(DatanodeInfo node) {
    return namesOf(node).anyMatch(entries::contains);
  }

  /** A misspelt exclusion would otherwise go unnoticed. */
  Optional<String> warningAbout(Collection<DatanodeInfo> liveNodes) {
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
