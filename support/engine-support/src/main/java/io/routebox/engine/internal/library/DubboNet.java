package io.routebox.engine.internal.library;

import io.routebox.engine.internal.functions.Addresses;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A shim for Dubbo's {@code NetUtils}, for IPv4 addresses. Dubbo would resolve a name, so that is
 * denied.
 */
public final class DubboNet {
  private static final Pattern RANGE =
      Pattern.compile("((?:(?:\\*|[0-9]{1,3}(?:-[0-9]{1,3})?)(?:\\.|(?=:|$))){4})(?::([0-9]+))?");

  private DubboNet() {}

  public static String getLocalHost() {
    return JavaRun.current().run().candidates().consumer().host();
  }

  public static boolean matchIpExpression(String pattern, @Nullable String host) {
    return host != null && matchIpExpression(pattern, host, 0);
  }

  public static boolean matchIpExpression(String pattern, String host, int port) {
    return pattern.contains("/")
        ? Addresses.inRange(literal(host), pattern)
        : matchIpRange(pattern, host, port);
  }

  /**
   * Each of the pattern's four parts is a number, a range such as {@code 1-9}, or {@code *}. It may
   * end in a port.
   */
  public static boolean matchIpRange(String pattern, String host, int port) {
    if (pattern.trim().matches("\\*|\\*\\.\\*\\.\\*\\.\\*")) {
      return true;
    }
    Matcher range = RANGE.matcher(pattern.trim());
    if (!range.matches()) {
      throw JavaRun.current().deny("an address pattern other than four numbers, ranges or stars");
    }
    String[] wanted = range.group(1).split("\\.", -1);
    String[] parts = literal(host).split("\\.", -1);
    return (range.group(2) == null || range.group(2).equals(Integer.toString(port)))
        && IntStream.range(0, 4).allMatch(i -> covers(wanted[i], Integer.parseInt(parts[i])));
  }

  private static boolean covers(String wanted, int part) {
    String[] ends = wanted.split("-", -1);
    return wanted.equals("*")
        || (part >= Integer.parseInt(ends[0]) && part <= Integer.parseInt(ends[ends.length - 1]));
  }

  /** Dubbo takes the last two for no IPv4 addresses, and throws. */
  private static String literal(String host) {
    if (!host.matches("[0-9.]+")
        || Addresses.parse(host) == null
        || host.equals("127.0.0.1")
        || host.equals("0.0.0.0")) {
      throw JavaRun.current().deny("NetUtils on a host that is no routable IPv4 address");
    }
    return host;
  }
}
