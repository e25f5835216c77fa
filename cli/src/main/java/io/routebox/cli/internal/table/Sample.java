package io.routebox.cli.internal.table;

import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.routebox.Call;
import io.routebox.engine.internal.functions.JsonReader;
import io.routebox.internal.decide.FixedCall;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A made-up call, with its time, its seed and the providers that are unavailable. It is a tree of
 * JSON values, and immutable. A <i>place</i> is a path into that tree, such as {@code [arguments,
 * 1, userId]}.
 */
record Sample(Map<String, @Nullable Object> root) {
  static final List<Object> METHOD = List.of("method");
  static final List<Object> ARGUMENTS = List.of("arguments");
  static final List<Object> ATTACHMENTS = List.of("attachments");
  static final List<Object> AT = List.of("at");
  static final List<Object> SEED = List.of("seed");

  /** A map from a provider's address to true. */
  static final List<Object> UNAVAILABLE = List.of("unavailable");

  enum Mark {
    /** In a place, this leads into the JSON that a text holds. */
    JSON,
    /** As a value, this removes what is at a place. */
    ABSENT
  }

  private static final Gson GSON =
      new GsonBuilder().disableHtmlEscaping().serializeNulls().create();

  static Sample of(String method, long millis, Collection<String> unavailable) {
    Map<String, @Nullable Object> root =
        new HashMap<>(
            Map.of(
                "method",
                method,
                "arguments",
                List.of(),
                "attachments",
                Map.of(),
                "at",
                millis,
                "seed",
                0));
    root.put(
        "unavailable",
        unavailable.stream()
            .distinct()
            .collect(Collectors.toMap(address -> address, address -> true)));
    return new Sample(root);
  }

  static List<Object> below(List<Object> place, Object step) {
    return Stream.concat(place.stream(), Stream.of(step)).toList();
  }

  static boolean isWithin(List<Object> place, List<Object> outer) {
    return place.size() >= outer.size() && place.subList(0, outer.size()).equals(outer);
  }

  /** A whole number in the type that it has when it is read from JSON. */
  static Object number(long whole) {
    return whole == (int) whole ? (Object) (int) whole : (Object) whole;
  }

  @SuppressWarnings("unchecked") // The root stays a map.
  Sample with(List<Object> place, @Nullable Object value) {
    return new Sample((Map<String, @Nullable Object>) requireNonNull(put(root, place, 0, value)));
  }

  private static @Nullable Object put(
      @Nullable Object tree, List<Object> place, int depth, @Nullable Object value) {
    if (depth == place.size()) {
      return value;
    }
    Object step = place.get(depth);
    if (step == Mark.JSON) {
      Object inner = put(parse(tree), place, depth + 1, value);
      return inner == Mark.ABSENT ? inner : GSON.toJson(inner);
    }
    if (step instanceof Integer index) {
      List<@Nullable Object> items = new ArrayList<>(tree instanceof List<?> old ? old : List.of());
      Object item = put(index < items.size() ? items.get(index) : null, place, depth + 1, value);
      if (item == Mark.ABSENT && index >= items.size() - 1) {
        return items.subList(0, Math.min(index, items.size()));
      }
      items.addAll(Collections.nCopies(Math.max(0, index + 1 - items.size()), null));
      items.set(index, item == Mark.ABSENT ? null : item);
      return items;
    }
    Map<Object, @Nullable Object> entries =
        new LinkedHashMap<>(tree instanceof Map<?, ?> old ? old : Map.of());
    Object entry = put(entries.get(step), place, depth + 1, value);
    // A call file drops an attachment that is null.
    if (entry == Mark.ABSENT
        || (entry == null && depth == 1 && place.get(0).equals("attachments"))) {
      entries.remove(step);
    } else {
      entries.put(step, entry);
    }
    return entries;
  }

  private static @Nullable Object parse(@Nullable Object text) {
    try {
      return text instanceof String json ? JsonReader.readShort(json) : null;
    } catch (RuntimeException e) {
      return null;
    }
  }

  @Nullable Object at(List<Object> place) {
    Object tree = root;
    for (Object step : place) {
      tree =
          step == Mark.JSON
              ? parse(tree)
              : tree instanceof List<?> items
                      && step instanceof Integer index
                      && index < items.size()
                  ? items.get(index)
                  : tree instanceof Map<?, ?> entries ? entries.get(step) : null;
    }
    return tree;
  }

  @SuppressWarnings("unchecked") // Only names lead into the attachments.
  FixedCall call() {
    return FixedCall.of(
        Call.of(
            String.valueOf(root.get("method")),
            (List<?>) requireNonNull(root.get("arguments")),
            (Map<String, ?>) requireNonNull(root.get("attachments"))),
        Instant.ofEpochMilli(((Number) requireNonNull(root.get("at"))).longValue()),
        ((Number) requireNonNull(root.get("seed"))).longValue());
  }

  List<String> unavailable() {
    return ((Map<?, ?>) requireNonNull(root.get("unavailable")))
        .keySet().stream().map(String::valueOf).sorted().toList();
  }
}
