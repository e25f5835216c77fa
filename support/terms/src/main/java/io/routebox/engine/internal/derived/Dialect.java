package io.routebox.engine.internal.derived;

import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Special;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Whose meaning an operation has where the languages differ. */
public enum Dialect {
  /**
   * Safe whole numbers are {@code Long}, other numbers {@code Double}, and a BigInt is {@link Big}.
   */
  JAVASCRIPT,
  /** Numbers have Java's types. */
  GROOVY,
  /** Whole numbers are {@code Long}. */
  RUBY;

  private static final long MAX_SAFE = (1L << 53) - 1;

  /** A scalar of Java's as scripts in this language get it, or {@link Special#DECLINED}. */
  public Object of(@Nullable Object value) {
    if (value instanceof Long whole) {
      return this == JAVASCRIPT && !isSafe(whole) ? new Big(whole) : value;
    }
    if (value instanceof String text) {
      return text.length() <= Values.MAX_TEXT && (this != RUBY || Texts.isOnePlane(text))
          ? text
          : Special.DECLINED;
    }
    if (value instanceof Integer whole) {
      return this == GROOVY ? value : (Object) whole.longValue();
    }
    if (value instanceof Double number) {
      long whole = number.longValue();
      return this == JAVASCRIPT && isSafe(whole) && Double.compare((double) whole, number) == 0
          ? (Object) whole
          : value;
    }
    if (value instanceof BigDecimal) {
      return Special.DECLINED;
    }
    return value == null ? Special.NULL : value instanceof Boolean ? value : Special.DECLINED;
  }

  static boolean isSafe(long whole) {
    return whole >= -MAX_SAFE && whole <= MAX_SAFE;
  }
}
