package io.routebox.cases.internal;

import io.routebox.Call;
import io.routebox.document.DocumentException;
import io.routebox.internal.adapter.HttpCall;
import io.routebox.internal.decide.DescribedObject;
import io.routebox.internal.decide.FixedCall;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a call from the keys that case files, call files and flags share. */
public final class Calls {
  public static final List<String> KEYS =
      List.of("method", "arguments", "attachments", "url", "headers", "at", "seed");

  /** The key of a map that stands for an object of a class. */
  private static final String CLASS = "$class";

  private Calls() {}

  /**
   * Other keys than {@link #KEYS} are ignored. {@code hides} is the policy's word on the headers of
   * an HTTP call.
   */
  public static FixedCall of(
      Map<?, ?> fields, Predicate<String> hides, Function<String, DocumentException> error) {
    String method = part(fields, "method", String.class, "", "text", error);
    List<?> arguments = part(fields, "arguments", List.class, List.of(), "a list", error);
    Map<String, Object> attachments = namedValues(fields, "attachments", error);
    Instant at = timeOf(fields.get("at"), error);
    Object seed = fields.get("seed");
    if (seed != null && !(seed instanceof Integer || seed instanceof Long)) {
      throw error.apply("'seed' must be a whole number");
    }
    Long number = seed == null ? null : ((Number) seed).longValue();
    if (fields.get("url") != null || fields.get("headers") != null) {
      if (!arguments.isEmpty() || !attachments.isEmpty()) {
        throw error.apply(
            "an HTTP call has 'url' and 'headers' in place of 'arguments' and 'attachments'");
      }
      Map<String, Object> headers = namedValues(fields, "headers", error);
      return FixedCall.of(
          new HttpCall(
              method.isEmpty() ? "GET" : method.toUpperCase(Locale.ROOT),
              urlOf(part(fields, "url", String.class, "/", "text", error), error),
              HttpCall.headersOf(headers),
              hides),
          at,
          number);
    }
    // A consumer reads a generic call as the one that it stands for.
    if (method.matches("\\$invoke(Async)?")
        && arguments.size() == 3
        && arguments.get(0) instanceof String name) {
      Call call =
          Call.of(name, arguments.get(2) instanceof List<?> inner ? inner : List.of(), attachments);
      return new FixedCall(
          name,
          call.arguments(),
          attachments,
          arguments.get(1) instanceof List<?> types
              ? types.stream().map(String::valueOf).toList()
              : call.parameterTypes(),
          at,
          number);
    }
    List<?> values = arguments.stream().map(value -> withObjects(value, error)).toList();
    List<String> types = new ArrayList<>(Call.of(method, values, attachments).parameterTypes());
    for (int i = 0; i < values.size(); i++) {
      if (values.get(i) instanceof DescribedObject object) {
        types.set(i, object.className());
      }
    }
    return new FixedCall(method, values, attachments, types, at, number);
  }

  /** The entries of an object, without those that are null. */
  private static Map<String, Object> namedValues(
      Map<?, ?> fields, String key, Function<String, DocumentException> error) {
    Map<String, Object> values = new LinkedHashMap<>();
    Map<?, ?> given = part(fields, key, Map.class, Map.of(), "an object", error);
    given.forEach(
        (name, value) ->
            Optional.ofNullable(value).ifPresent(present -> values.put(name.toString(), present)));
    return values;
  }

  private static <T> T part(
      Map<?, ?> fields,
      String key,
      Class<T> type,
      T absent,
      String expected,
      Function<String, DocumentException> error) {
    Object value = fields.get(key);
    if (value != null && !type.isInstance(value)) {
      throw error.apply("'" + key + "' must be " + expected);
    }
    return value == null ? absent : type.cast(value);
  }

  private static URI urlOf(String text, Function<String, DocumentException> error) {
    try {
      if (text.strip().matches("(?s)(/|https?://).*")) {
        return new URI(text.strip());
      }
    } catch (URISyntaxException e) {
      throw error.apply("'url' is malformed: " + e.getReason());
    }
    throw error.apply("'url' must be a path with any query, such as /orders?user=7");
  }

  private static @Nullable Instant timeOf(
      @Nullable Object text, Function<String, DocumentException> error) {
    try {
      return text == null
          ? null
          : Instant.ofEpochMilli(
              OffsetDateTime.parse(text.toString().strip()).toInstant().toEpochMilli());
    } catch (DateTimeParseException | ArithmeticException e) {
      throw error.apply("'at' must be a time with its zone, such as 2027-03-01T18:00:00Z");
    }
  }

  private static @Nullable Object withObjects(
      @Nullable Object value, Function<String, DocumentException> error) {
    if (value instanceof List<?> items) {
      return items.stream()
          .map(item -> withObjects(item, error))
          .collect(Collectors.toCollection(ArrayList::new));
    }
    if (!(value instanceof Map<?, ?> map)) {
      return value;
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    map.forEach((name, item) -> fields.put(String.valueOf(name), withObjects(item, error)));
    if (!fields.containsKey(CLASS)) {
      return fields;
    }
    if (!(fields.remove(CLASS) instanceof String name) || !name.matches("[\\p{L}\\w$.]{1,500}")) {
      throw error.apply("'" + CLASS + "' must be the name of a class, such as com.foo.Order");
    }
    return new DescribedObject(name, fields);
  }
}
