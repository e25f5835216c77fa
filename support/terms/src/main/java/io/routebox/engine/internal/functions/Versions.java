package io.routebox.engine.internal.functions;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The order of versions. */
public final class Versions {
  private static final Pattern PART = Pattern.compile("[0-9]+|\\p{L}+");

  private Versions() {}

  /**
   * As {@link #compare}, ignoring letter case, a leading {@code v} and what follows a {@code +}.
   */
  public static int compareReleases(String one, String other) {
    return compare(core(one), core(other));
  }

  private static String core(String version) {
    return version.strip().toLowerCase(Locale.ROOT).replaceAll("^v(?=[0-9])|\\+.*", "");
  }

  /**
   * Runs of digits compare as numbers, and a missing one is 0. Letters compare as text, and come
   * before any number, so {@code 1.0-rc1} is before {@code 1.0}.
   */
  public static int compare(String one, String other) {
    List<String> left = partsOf(one);
    List<String> right = partsOf(other);
    for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
      String a = i < left.size() ? left.get(i) : "0";
      String b = i < right.size() ? right.get(i) : "0";
      int order =
          isNumber(a) && isNumber(b)
              ? new BigInteger(a).compareTo(new BigInteger(b))
              : isNumber(a) ? 1 : isNumber(b) ? -1 : a.compareTo(b);
      if (order != 0) {
        return Integer.signum(order);
      }
    }
    return 0;
  }

  /** Zeros before the first letters mean nothing, as at the end. */
  private static List<String> partsOf(String version) {
    List<String> parts =
        new ArrayList<>(PART.matcher(version).results().map(MatchResult::group).toList());
    int letters = (int) parts.stream().takeWhile(Versions::isNumber).count();
    for (int i = letters - 1; i >= 0 && parts.get(i).matches("0+"); i--) {
      parts.remove(i);
    }
    return parts;
  }

  private static boolean isNumber(String part) {
    return part.charAt(0) <= '9';
  }
}
