package io.routebox.engine.internal.library;

import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A shim for Dubbo's {@code StringUtils}. */
public final class DubboStrings {
  private DubboStrings() {}

  public static boolean isEmpty(@Nullable String text) {
    return text == null || text.isEmpty();
  }

  public static boolean isNotEmpty(@Nullable String text) {
    return !isEmpty(text);
  }

  public static boolean isBlank(@Nullable CharSequence text) {
    return text == null || text.chars().allMatch(Character::isWhitespace);
  }

  public static boolean isNotBlank(@Nullable CharSequence text) {
    return !isBlank(text);
  }

  public static boolean hasText(@Nullable CharSequence text) {
    return !isBlank(text);
  }

  public static boolean isNoneEmpty(String @Nullable ... texts) {
    return texts != null && texts.length > 0 && Stream.of(texts).noneMatch(DubboStrings::isEmpty);
  }

  public static boolean isAnyEmpty(String @Nullable ... texts) {
    return !isNoneEmpty(texts);
  }

  public static boolean isEquals(@Nullable String one, @Nullable String other) {
    return Objects.equals(one, other);
  }

  public static boolean isNumber(@Nullable String text) {
    return text != null && !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  public static int parseInteger(String text) {
    return isNumber(text) ? Integer.parseInt(text) : 0;
  }

  /** Whether a list with commas between its items has one. */
  public static boolean isContains(@Nullable String list, @Nullable String item) {
    if (list == null || item == null || item.isEmpty()) {
      return false;
    }
    String[] items = list.split(",", -1);
    return IntStream.range(0, items.length)
        .anyMatch(i -> item.equals(trimmed(items[i], i > 0, i < items.length - 1)));
  }

  private static String trimmed(String item, boolean atStart, boolean atEnd) {
    int from = 0;
    int to = item.length();
    while (atStart && from < to && " \t\n\013\f\r".indexOf(item.charAt(from)) >= 0) {
      from++;
    }
    while (atEnd && to > from && " \t\n\013\f\r".indexOf(item.charAt(to - 1)) >= 0) {
      to--;
    }
    return item.substring(from, to);
  }
}
