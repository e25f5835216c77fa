package io.routebox.engine.groovy.library;

import groovy.lang.Range;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collector;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of value that a script can hold. An entry of the allowlist names a family and a member;
 * the method that runs is picked from the family's own type, never from the value's class.
 */
public enum ValueKind {
  Object(Object.class, null),
  Collection(Collection.class, Object),
  List(List.class, Collection),
  Range(Range.class, List),
  Set(Set.class, Collection),
  Map(Map.class, Object),
  Entry(Map.Entry.class, Object),
  String(String.class, Object),
  StringBuilder(StringBuilder.class, Object),
  Number(Number.class, Object),
  Boolean(Boolean.class, Object),
  Character(Character.class, Object),
  Pattern(Pattern.class, Object),
  Matcher(Matcher.class, Object),
  Iterator(Iterator.class, Object),
  Stream(Stream.class, Object),
  IntStream(IntStream.class, Object),
  Optional(Optional.class, Object),
  OptionalInt(OptionalInt.class, Object),
  Collector(Collector.class, Object),
  Comparator(Comparator.class, Object),
  Predicate(Predicate.class, Object),
  Function(Function.class, Object),
  Random(Random.class, Object),
  Throwable(Throwable.class, Object);

  private final Class<?> type;
  private final @Nullable ValueKind parent;

  ValueKind(Class<?> type, @Nullable ValueKind parent) {
    this.type = type;
    this.parent = parent;
  }

  public Class<?> type() {
    return type;
  }

  /** This family and those whose members it has too, the nearest first. */
  Stream<ValueKind> lineage() {
    return java.util.stream.Stream.iterate(this, Objects::nonNull, family -> family.parent);
  }

  /**
   * An array counts as a list. Views, closures, classes and null have only what all objects have.
   */
  public static ValueKind of(@Nullable Object value) {
    if (value != null && value.getClass().isArray()) {
      return List;
    }
    ValueKind[] all = values();
    for (int i = all.length - 1; i > 0; i--) {
      if (all[i].type.isInstance(value)) {
        return all[i];
      }
    }
    return Object;
  }
}
