package io.routebox.internal.adapter;

/** Hosts as frameworks and registries give them. */
public final class Hosts {
  private Hosts() {}

  /** A host as it stands in a URL, where an IPv6 address has brackets. */
  public static String bracketed(String host) {
    return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
  }
}
