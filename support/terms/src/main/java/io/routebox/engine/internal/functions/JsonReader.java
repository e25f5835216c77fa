package io.routebox.engine.internal.functions;

import io.routebox.engine.Budget;
import io.routebox.engine.Limit;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads strict JSON as lists, maps and scalars. A fraction is a {@link BigDecimal}. */
public final class JsonReader {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_LONG_DIGITS = 19;
  private static final Pattern NUMBER =
      Pattern.compile("-?(?:0|[1-9][0-9]{0,999}+)(\\.[0-9]{1,999}+)?([eE][-+]?[0-9]{1,3}+)?");

  private final String text;
  private final @Nullable Budget budget;
  private int at;

  private JsonReader(String text, @Nullable Budget budget) {
    this.text = text;
    this.budget = budget;
  }

  /**
   * Charges a step for each value. Throws {@link IllegalArgumentException} for a text that is no
   * JSON.
   */
  public static @Nullable Object read(String text, Budget budget) {
    return read(new JsonReader(text, budget));
  }

  /** As {@link #read}, for a text that is too short to pass any limit. */
  public static @Nullable Object readShort(String text) {
    return read(new JsonReader(text, null));
  }

  private static @Nullable Object read(JsonReader reader) {
    Object value = reader.value(0);
    if (reader.peek() >= 0) {
      throw reader.error();
    }
    return value;
  }

  private @Nullable Object value(int depth) {
    if (budget != null) {
      budget.charge(1);
    }
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("the JSON is nested more than " + MAX_DEPTH + " deep");
    }
    if (peek() == '"') {
      return string();
    }
    if (accept("[")) {
      List<@Nullable Object> items = new ArrayList<>();
      each("]", () -> items.add(value(depth + 1)));
      return items;
    }
    if (accept("{")) {
      Map<String, @Nullable Object> entries = new LinkedHashMap<>();
      each(
          "}",
          () -> {
            String key = string();
            expect(":");
            entries.put(key, value(depth + 1));
          });
      return entries;
    }
    if (accept("null")) {
      return null;
    }
    return accept("true") ? (Object) true : accept("false") ? (Object) false : number();
  }

  private void each(String closing, Runnable item) {
    if (accept(closing)) {
      return;
    }
    int count = 0;
    do {
      if (budget != null) {
        budget.check(Limit.COLLECTION_SIZE, ++count);
      }
      item.run();
    } while (accept(","));
    expect(closing);
  }

  private Object number() {
    // Most are ids, for which a pattern takes longer than all the rest.
    int end = at;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    if (end > at
        && end - at < MAX_LONG_DIGITS
        && text.charAt(at) != '0'
        && (end == text.length() || ".eE".indexOf(text.charAt(end)) < 0)) {
      long digits = Long.parseLong(text, at, end, 10);
      at = end;
      return digits == (int) digits ? (Object) (int) digits : (Object) digits;
    }
    Matcher found = NUMBER.matcher(text).region(at, text.length());
    if (!found.lookingAt()) {
      throw error();
    }
    at = found.end();
    if (found.group(1) != null || found.group(2) != null) {
      return new BigDecimal(found.group());
    }
    BigInteger whole = new BigInteger(found.group());
    return whole.bitLength() < Integer.SIZE
        ? (Object) whole.intValue()
        : whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }

  private String string() {
    expect("\"");
    int start = at;
    while (at < text.length() && text.charAt(at) >= ' ' && text.charAt(at) != '\\') {
      if (text.charAt(at++) == '"') {
        return text.substring(start, at - 1);
      }
    }
    StringBuilder out = new StringBuilder().append(text, start, at);
    while (at < text.length() && text.charAt(at) >= ' ') {
      char c = text.charAt(at++);
      if (c == '"') {
        return out.toString();
      }
      out.append(c == '\\' ? escaped() : c);
    }
    throw error();
  }

  private char escaped() {
    int known = at < text.length() ? "\"\\/bfnrt".indexOf(text.charAt(at)) : -1;
    if (known >= 0) {
      at++;
      return "\"\\/\b\f\n\r\t".charAt(known);
    }
    if (!text.startsWith("u", at) || at + 5 > text.length()) {
      throw error();
    }
    at += 5;
    return (char) HexFormat.fromHexDigits(text, at - 4, at);
  }

  private int peek() {
    while (at < text.length()
        && text.charAt(at) <= ' '
        && "  \t\r\n".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at < text.length() ? text.charAt(at) : -1;
  }

  private boolean accept(String mark) {
    boolean found = peek() == mark.charAt(0) && text.startsWith(mark, at);
    at += found ? mark.length() : 0;
    return found;
  }

  private void expect(String mark) {
    if (!accept(mark)) {
      throw error();
    }
  }

  private IllegalArgumentException error() {
    return new IllegalArgumentException("the text is no JSON, at character " + (at + 1));
  }
}
