package io.routebox.engine.internal.library;

import org.jspecify.annotations.Nullable;

/** A shim for Dubbo's {@code UrlUtils}. */
public final class DubboUrlUtils {
  private DubboUrlUtils() {}

  /** Only a pattern's last star is a wildcard, and the texts on its two sides may overlap. */
  public static boolean isMatchGlobPattern(@Nullable String pattern, @Nullable String value) {
    if (pattern == null || pattern.isEmpty() || value == null || value.isEmpty()) {
      return "*".equals(pattern) || (DubboStrings.isEmpty(pattern) && DubboStrings.isEmpty(value));
    }
    int star = pattern.lastIndexOf('*');
    return star < 0
        ? value.equals(pattern)
        : value.startsWith(pattern.substring(0, star))
            && value.endsWith(pattern.substring(star + 1));
  }
}
