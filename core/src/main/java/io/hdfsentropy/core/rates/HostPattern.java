package io.hdfsentropy.core.rates;

import com.google.auto.value.AutoValue;
import com.google.common.base.CharMatcher;
import com.google.common.net.HostAndPort;
import io.hdfsentropy.core.model.HostNames;
import io.hdfsentropy.core.model.NodeAddress;
import io.hdfsentropy.core.text.ContentException;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;

/** The host cell of a row: a name, an address or a glob, with or without a port. */
@AutoValue
public abstract class HostPattern {
  static final int ANY_PORT = -1;

  private static final int MAX_LENGTH = 255;
  private static final Pattern NAME = Pattern.compile("[a-z0-9_*?][a-z0-9_.*?-]*");
  private static final Pattern IPV6_GLOB = Pattern.compile("(?=.*[*?])[0-9a-f:*?]+");
  private static final CharMatcher WILDCARDS = CharMatcher.anyOf("*?");

  public abstract String host();

  abstract int port();

  static HostPattern of(String canonicalHost, int port) {
    return new AutoValue_HostPattern(canonicalHost, port);
  }

  public static HostPattern parse(String text) throws ContentException {
    if (text.length() > MAX_LENGTH) {
      throw new ContentException("is longer than " + MAX_LENGTH + " characters");
    }
    HostAndPort parts;
    try {
      parts = HostAndPort.fromString(text);
    } catch (IllegalArgumentException e) {
      throw new ContentException("must be HOST, HOST:PORT or [IPV6]:PORT, with a port up to 65535");
    }
    String host = HostNames.canonical(parts.getHost());
    if (!NAME.matcher(host).matches()
        && !HostNames.isAddress(host)
        && !IPV6_GLOB.matcher(host).matches()) {
      throw new ContentException("is not a host name, an address, or a glob with * and ?");
    }
    return of(host, parts.getPortOrDefault(ANY_PORT));
  }

  public final boolean isGlob() {
    return WILDCARDS.matchesAnyOf(host());
  }

  final boolean admitsPortOf(NodeAddress node) {
    return port() == ANY_PORT || port() == node.port();
  }

  final boolean globMatches(NodeAddress node) {
    return admitsPortOf(node)
        && node.names().stream().anyMatch(name -> FilenameUtils.wildcardMatch(name, host()));
  }

  /** Whether this pattern would match the node if it were the only one in the disks file. */
  public final boolean matches(NodeAddress node) {
    return globMatches(node)
        || (admitsPortOf(node) && !isGlob() && node.hostName().equals(HostNames.shortName(host())));
  }
}
