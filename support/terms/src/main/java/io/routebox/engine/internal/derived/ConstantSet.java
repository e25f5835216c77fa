package io.routebox.engine.internal.derived;

import io.routebox.engine.internal.derived.Values.Big;
import io.routebox.engine.internal.derived.Values.Special;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable copy of a script's own list or set of constants, or of the keys of its map. */
public final class ConstantSet {
  /** The most items that are copied. */
  public static final int MAX_ITEMS = 1000;

  /** A key that stands for all those which a map lacks. */
  private static final String ABSENT = "\0";

  /** The kind of collection that the items came from. */
  public enum Kind {
    LIST,
    SET,
    /** One of Java's collections, some of which throw when they are asked for null. */
    JAVAS,
    /** A map whose test for a member is one for a key, or a set of JavaScript's. */
    MAP,
    /** Any other map, or an object. */
    OBJECT
  }

  private final Kind kind;
  private final List<Object> items;
  private final Map<Object, Integer> positions = new HashMap<>();
  private final Set<Object> texts = new HashSet<>();

  private ConstantSet(Kind kind, List<Object> items) {
    this.kind = kind;
    this.items = List.copyOf(items);
    for (int i = 0; i < items.size(); i++) {
      positions.putIfAbsent(items.get(i), i);
      if (isMap()) {
        texts.add(Texts.of(items.get(i)));
      }
    }
  }

  /**
   * Copies items. It declines unless there are few, and each has the same equality in the language
   * as in Java.
   */
  public static Object of(Kind kind, List<Object> items) {
    return items.size() <= MAX_ITEMS
            && items.stream()
                .allMatch(
                    item ->
                        isDiscrete(item)
                            || item instanceof Values.Span
                            || item instanceof Regex
                            || item instanceof Values.Symbol)
        ? new ConstantSet(kind, items)
        : Special.DECLINED;
  }

  static boolean isDiscrete(Object value) {
    return value instanceof String
        || value instanceof Integer
        || value instanceof Long
        || value == Special.NULL
        || (value instanceof Big big && !Dialect.isSafe(big.value()));
  }

  public Kind kind() {
    return kind;
  }

  public List<Object> items() {
    return items;
  }

  boolean isMap() {
    return kind == Kind.MAP || kind == Kind.OBJECT;
  }

  boolean canSeek(Object value) {
    return kind != Kind.OBJECT
        && isDiscrete(value)
        && (value != Special.NULL || kind != Kind.JAVAS);
  }

  int positionOf(Object value) {
    return positions.getOrDefault(value, -1);
  }

  /**
   * The key that a script is given to look up in a map of its own. All keys that the map lacks look
   * alike. Where that cannot be told, the script gets the key itself.
   */
  static Object keyFor(Object map, Object key) {
    return map instanceof ConstantSet keys
            && keys.isMap()
            && (key instanceof String || Numbers.isWhole(key))
            && !keys.texts.contains(Texts.of(key))
            && !keys.texts.contains(ABSENT)
            && !(key instanceof String name && Json.isInherited(name))
        ? ABSENT
        : key;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ConstantSet members
        && kind == members.kind
        && items.equals(members.items);
  }

  @Override
  public int hashCode() {
    return items.hashCode();
  }
}
