package io.routebox.engine.internal.functions;

import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes lists, maps and scalars as compact JSON. */
public final class JsonWriter {
  private final StringBuilder out = new StringBuilder();
  private final boolean groovy;

  private JsonWriter(boolean groovy) {
    this.groovy = groovy;
  }

  /**
   * Throws {@link IllegalArgumentException} for any other value. With {@code groovy}, other
   * characters are escaped.
   */
  public static String write(@Nullable Object value, boolean groovy) {
    JsonWriter writer = new JsonWriter(groovy);
    writer.value(value);
    return writer.out.toString();
  }

  private void value(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      each(
          '{',
          map.entrySet(),
          '}',
          entry -> {
            string(String.valueOf(entry.getKey()));
            out.append(':');
            value(entry.getValue());
          });
    } else if (value instanceof Collection<?> items && (groovy || items instanceof List)) {
      each('[', items, ']', this::value);
    } else if (value instanceof String || value instanceof Character) {
      string(value.toString());
    } else if (value == null
        || value instanceof Boolean
        || (value instanceof Number && !value.toString().matches("NaN|-?Infinity"))) {
      out.append(value);
    } else {
      throw new IllegalArgumentException(
          "JSON holds only lists, maps, text, finite numbers, booleans and null");
    }
  }

  private <T> void each(char opening, Collection<T> items, char closing, Consumer<T> writer) {
    out.append(opening);
    String separator = "";
    for (T item : items) {
      out.append(separator);
      separator = ",";
      writer.accept(item);
    }
    out.append(closing);
  }

  private void string(String text) {
    out.append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int known = "\"\\\b\f\n\r\t".indexOf(c);
      if (known >= 0) {
        out.append('\\').append("\"\\bfnrt".charAt(known));
      } else if (c < ' ' || (groovy && c > '~')) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c);
      }
    }
    out.append('"');
  }
}
