package io.routebox.internal.decide;

import static java.util.Objects.requireNonNull;

import io.routebox.Call;
import java.time.Instant;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A call as it stood at one moment, for a shadow that runs after its caller has moved on. Lists and
 * maps are copied, with their classes and their way of looking up a name. The application's own
 * objects cannot be.
 */
public final class CallCopy implements Call {
  private static final int MAX_VALUES = 1000;
  private static final int MAX_DEPTH = 16;

  /** A copied list or map. Type tests go by the class of the original. */
  interface Copy {
    Class<?> original();
  }

  private final String method;
  private final List<?> arguments;
  private final Map<String, ?> attachments;
  private final List<String> parameterTypes;
  private final @Nullable Instant at;
  private int room = MAX_VALUES;
  private boolean doubtful;

  /** Copies a call, or throws an {@link IllegalArgumentException} if it is too large. */
  public CallCopy(Call call) {
    method = call.method();
    arguments = (List<?>) requireNonNull(copyOf(call.arguments(), 0));
    attachments = new MapCopy<>(call.attachments(), 0);
    parameterTypes = call.parameterTypes();
    at = FixedCall.timeOf(call);
  }

  @Nullable Instant at() {
    return at;
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public List<?> arguments() {
    return arguments;
  }

  @Override
  public Map<String, ?> attachments() {
    return attachments;
  }

  @Override
  public List<String> parameterTypes() {
    return parameterTypes;
  }

  /** Whether a name was missing from the copy of a map whose own class might have found it. */
  public boolean isDoubtful() {
    return doubtful;
  }

  private @Nullable Object copyOf(@Nullable Object value, int depth) {
    if (--room < 0 || depth > MAX_DEPTH) {
      throw new IllegalArgumentException("the call is too large to copy");
    }
    if (value instanceof Map<?, ?> map) {
      return new MapCopy<>(map, depth);
    }
    if (value instanceof Object[] array) {
      return new ListCopy(Arrays.asList(array), value.getClass(), depth);
    }
    return value instanceof Collection<?> items
        ? new ListCopy(items, value.getClass(), depth)
        : value;
  }

  private final class ListCopy extends AbstractList<@Nullable Object>
      implements Copy, RandomAccess {
    private final List<@Nullable Object> items = new ArrayList<>();
    private final Class<?> original;

    ListCopy(Collection<?> source, Class<?> original, int depth) {
      this.original = original;
      source.forEach(item -> items.add(copyOf(item, depth + 1)));
    }

    @Override
    public Class<?> original() {
      return original;
    }

    @Override
    public @Nullable Object get(int index) {
      return items.get(index);
    }

    @Override
    public int size() {
      return items.size();
    }
  }

  private final class MapCopy<K> extends AbstractMap<K, @Nullable Object> implements Copy {
    private final Map<K, @Nullable Object> entries = new LinkedHashMap<>();
    private final Map<K, @Nullable Object> index;
    private final Class<?> original;
    private final boolean known;

    MapCopy(Map<K, ?> source, int depth) {
      original = source.getClass();
      source.forEach((key, item) -> entries.put(key, copyOf(item, depth + 1)));
      Comparator<? super K> order =
          source instanceof SortedMap<K, ?> sorted
              ? sorted.comparator()
              : ignoresCase(source)
                  ? Comparator.comparing(String::valueOf, String.CASE_INSENSITIVE_ORDER)
                  : null;
      known = order != null || original.getPackageName().startsWith("java.util");
      index = order == null ? entries : new TreeMap<>(order);
      if (order != null) {
        index.putAll(entries);
      }
    }

    /**
     * Whether a map ignores letter case. It is found by looking up one of its keys in another case.
     */
    private boolean ignoresCase(Map<K, ?> source) {
      for (K key : entries.keySet()) {
        if (key instanceof String name) {
          for (String other :
              List.of(name.toUpperCase(Locale.ROOT), name.toLowerCase(Locale.ROOT))) {
            if (!other.equals(name)) {
              return !entries.containsKey(other)
                  && (source.get(other) != null || source.containsKey(other));
            }
          }
        }
      }
      return false;
    }

    @Override
    public Class<?> original() {
      return original;
    }

    @Override
    public Set<Entry<K, @Nullable Object>> entrySet() {
      return entries.entrySet();
    }

    @Override
    public @Nullable Object get(Object key) {
      return index.get(key);
    }

    @Override
    public boolean containsKey(Object key) {
      boolean found = index.containsKey(key);
      doubtful |= !found && !known;
      return found;
    }
  }
}
