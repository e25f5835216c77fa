package io.routebox.internal.adapter;

import static java.util.Objects.requireNonNullElse;

import io.routebox.LocalSettings;
import io.routebox.document.DocumentException;
import io.routebox.document.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The headers and attachments that travel on from an inbound call to the calls made for it: those
 * that the local setting {@code routebox.propagate} names, and no others. While a thread serves a
 * call, it holds their values for the adapters of HTTP and Dubbo alike.
 */
public final class Baggage {
  private static final String SETTING = "routebox.propagate";
  private static final int MAX_LENGTH = 256;
  private static final ThreadLocal<Map<String, String>> CURRENT = new ThreadLocal<>();

  private final List<String> names;

  /**
   * Reads the setting.
   *
   * @throws DocumentException if it is malformed
   */
  public Baggage(LocalSettings settings) {
    names =
        settings.get(SETTING).stream()
            .flatMap(list -> Stream.of(list.toLowerCase(Locale.ROOT).split("\\s*,\\s*", -1)))
            .distinct()
            .toList();
    for (String name : names) {
      // The others are HTTP's and Dubbo's own, and would send a call astray.
      if (!name.matches("[a-z0-9][a-z0-9._-]{0,63}")
          || name.matches(
              "host|connection|upgrade|te|(content|transfer)-.*|path|interface|group|version|dubbo|token|timeout|generic|async")) {
        throw new DocumentException(
            SETTING, "'" + Text.shorten(name, 70) + "' is no name of a header of your own");
      }
    }
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  /**
   * The values to carry on, of an inbound call's. One that could not stand in a header is dropped.
   */
  public Map<String, String> pick(Function<String, @Nullable Object> inbound) {
    Map<String, String> values = new HashMap<>();
    for (String name : names) {
      Object value = inbound.apply(name);
      String text =
          value instanceof String || value instanceof Number || value instanceof Boolean
              ? value.toString()
              : "";
      if (!text.isEmpty()
          && text.length() <= MAX_LENGTH
          && text.chars().allMatch(c -> c >= ' ' && c <= '~')) {
        values.put(name, text);
      }
    }
    return Map.copyOf(values);
  }

  /** What this thread carries. */
  public static Map<String, String> current() {
    return requireNonNullElse(CURRENT.get(), Map.of());
  }

  /** Has this thread carry some values. Returns those before, which the caller has to put back. */
  public static Map<String, String> carry(Map<String, String> values) {
    Map<String, String> before = current();
    if (values.isEmpty()) {
      CURRENT.remove();
    } else {
      CURRENT.set(values);
    }
    return before;
  }
}
