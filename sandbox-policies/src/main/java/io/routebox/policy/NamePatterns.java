package io.routebox.policy;

import java.util.Collection;

/**
 * Names that may start or end with {@code *}, matched in any letter case and without allocating.
 */
final class NamePatterns {
  private record NamePattern(String core, boolean anyStart, boolean anyEnd) {
    boolean matches(String name) {
      int slack = name.length() - core.length();
      int last = anyStart ? slack : Math.min(0, slack);
      for (int at = anyEnd ? 0 : slack; at >= 0 && at <= last; at++) {
        if (name.regionMatches(true, at, core, 0, core.length())) {
          return true;
        }
      }
      return false;
    }
  }

  private final NamePattern[] patterns;

  NamePatterns(Collection<String> names) {
    patterns =
        names.stream()
            .map(
                name ->
                    new NamePattern(
                        name.replace("*", ""), name.startsWith("*"), name.endsWith("*")))
            .toArray(NamePattern[]::new);
  }

  static boolean isValid(String name) {
    return name.matches("\\*|\\*?[^*]++\\*?");
  }

  boolean match(String name) {
    for (NamePattern pattern : patterns) {
      if (pattern.matches(name)) {
        return true;
      }
    }
    return false;
  }
}
