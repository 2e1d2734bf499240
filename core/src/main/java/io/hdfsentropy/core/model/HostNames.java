package io.hdfsentropy.core.model;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;

/** One spelling for each host name and address, so that they compare as strings. */
public final class HostNames {
  private HostNames() {}

  public static String canonical(String host) {
    String name = CharMatcher.anyOf("[]").trimFrom(Ascii.toLowerCase(host));
    int zone = name.indexOf('%');
    name = CharMatcher.is('.').trimTrailingFrom(zone < 0 ? name : name.substring(0, zone));
    return isAddress(name) ? InetAddresses.toAddrString(InetAddresses.forString(name)) : name;
  }

  /** The first label of a qualified name; any other name or address stays as it is. */
  public static String shortName(String canonical) {
    int dot = canonical.indexOf('.');
    return dot < 0 || isAddress(canonical) ? canonical : canonical.substring(0, dot);
  }

  public static boolean isAddress(String name) {
    return InetAddresses.isInetAddress(name);
  }
}
