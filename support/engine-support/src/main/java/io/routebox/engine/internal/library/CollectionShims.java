package io.routebox.engine.internal.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Vector;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shims that make collections and comparators. */
@SuppressWarnings({"UnusedMethod", "NonApiType"}) // JavaLibrary finds them.
final class CollectionShims {
  private CollectionShims() {}

  // Without the overloads that take a load factor, with which each entry could double the table.
  @Shim({
    "HashMap.new",
    "LinkedHashMap.new",
    "ConcurrentHashMap.new",
    "HashSet.new",
    "LinkedHashSet.new"
  })
  static Object table(Class<?> type) throws ReflectiveOperationException {
    return type.getConstructor().newInstance();
  }

  @Shim({
    "HashMap.new",
    "LinkedHashMap.new",
    "ConcurrentHashMap.new",
    "HashSet.new",
    "LinkedHashSet.new"
  })
  static Object table(Class<?> type, int capacity) throws ReflectiveOperationException {
    return made(type.getConstructor(int.class), capacity);
  }

  @Shim({"HashMap.new", "LinkedHashMap.new", "ConcurrentHashMap.new"})
  static Object table(Class<?> type, Map<?, ?> entries) throws ReflectiveOperationException {
    return made(type.getConstructor(Map.class), entries);
  }

  @Shim({"HashSet.new", "LinkedHashSet.new"})
  static Object table(Class<?> type, Collection<?> items) throws ReflectiveOperationException {
    return made(type.getConstructor(Collection.class), items);
  }

  private static Object made(java.lang.reflect.Constructor<?> constructor, Object argument)
      throws ReflectiveOperationException {
    try {
      return constructor.newInstance(argument);
    } catch (java.lang.reflect.InvocationTargetException e) {
      throw JavaValues.<RuntimeException>rethrow(requireNonNullElse(e.getCause(), e));
    }
  }

  /** The increment is left out. No script can see it, and a large or a small one is costly. */
  @Shim("Vector.new")
  @SuppressWarnings("JdkObsolete") // The script chose it.
  static Vector<Object> vector(int capacity, int increment) {
    return new Vector<>(capacity);
  }

  @Shim("Vector.new")
  @SuppressWarnings("JdkObsolete")
  static Vector<Object> vector(int capacity) {
    return new Vector<>(capacity);
  }

  @Shim("Vector.new")
  @SuppressWarnings("JdkObsolete")
  static Vector<Object> vector() {
    return new Vector<>();
  }

  @Shim("Vector.new")
  @SuppressWarnings("JdkObsolete")
  static Vector<Object> vector(Collection<?> items) {
    return new Vector<>(items);
  }

  @Shim("CopyOnWriteArrayList.new")
  static List<Object> copyOnWrite() {
    return new PaidCopyOnWriteList(List.of());
  }

  @Shim("CopyOnWriteArrayList.new")
  static List<Object> copyOnWrite(Collection<?> items) {
    return new PaidCopyOnWriteList(items);
  }

  @Shim("CopyOnWriteArrayList.new")
  static List<Object> copyOnWrite(Object[] items) {
    return new PaidCopyOnWriteList(Arrays.asList(items));
  }

  // The JDK's own implementations iterate in an order that each JVM picks at random.
  @Shim("Set.of")
  static Set<Object> set(Object... items) {
    Set<Object> set = new LinkedHashSet<>(List.of(items));
    if (set.size() < items.length) {
      throw new IllegalArgumentException("duplicate element");
    }
    return Collections.unmodifiableSet(set);
  }

  @Shim("Map.of")
  static Map<Object, Object> map(Object... keysAndValues) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i + 1 < keysAndValues.length; i += 2) {
      map.put(requireNonNull(keysAndValues[i]), requireNonNull(keysAndValues[i + 1]));
    }
    if (2 * map.size() != keysAndValues.length) {
      throw new IllegalArgumentException("a key is repeated, or has no value");
    }
    return Collections.unmodifiableMap(map);
  }

  // Each call costs a step, so that a long chain of comparators or functions is not free.
  @Shim("Comparator.naturalOrder")
  static Comparator<Comparable<Object>> naturalOrder() {
    JavaRun state = JavaRun.current();
    return (left, right) -> {
      state.budget().charge(1);
      state.java().scan(left);
      return left.compareTo(right);
    };
  }

  @Shim({"Comparator.reverseOrder", "Collections.reverseOrder"})
  static Comparator<Comparable<Object>> reverseOrder() {
    return naturalOrder().reversed();
  }

  @Shim("Comparator.nullsFirst")
  static Comparator<Object> nullsFirst(@Nullable Comparator<Object> order) {
    return paid(Comparator.nullsFirst(order));
  }

  @Shim("Comparator.nullsLast")
  static Comparator<Object> nullsLast(@Nullable Comparator<Object> order) {
    return paid(Comparator.nullsLast(order));
  }

  /** As in the JDK's, a further order never sees a null. */
  private static Comparator<Object> paid(Comparator<Object> order) {
    Budget budget = JavaRun.current().budget();
    return new Comparator<>() {
      @Override
      public int compare(Object left, Object right) {
        budget.charge(1);
        return order.compare(left, right);
      }

      @Override
      public Comparator<Object> thenComparing(Comparator<? super Object> other) {
        return paid(order.thenComparing(other));
      }
    };
  }

  @Shim("Entry.comparingByKey")
  static Comparator<Map.Entry<Comparable<Object>, Object>> byKey() {
    return Map.Entry.comparingByKey(naturalOrder());
  }

  @Shim("Entry.comparingByValue")
  static Comparator<Map.Entry<Object, Comparable<Object>>> byValue() {
    return Map.Entry.comparingByValue(naturalOrder());
  }

  @Shim("Function.identity")
  static Function<Object, Object> identity() {
    Budget budget = JavaRun.current().budget();
    return value -> {
      budget.charge(1);
      return value;
    };
  }

  /** A list of the call is an array in Dubbo, or may be one. */
  @Shim("List.clone")
  @SuppressWarnings("JdkObsolete") // The script chose it.
  static Object copy(List<?> list) {
    return list instanceof LinkedList ? new LinkedList<>(list) : new ArrayList<>(list);
  }
}
