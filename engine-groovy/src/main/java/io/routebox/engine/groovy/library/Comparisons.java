package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;
import static io.routebox.engine.groovy.library.Builtins.library;

import io.routebox.engine.internal.cost.Weigher;
import io.routebox.engine.internal.library.JavaValues;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Builtins} that compare items by Groovy's rules. Of each two that have no order between
 * them, such as a number and a text, Groovy makes an exception that holds the whole text of both,
 * and goes on. Where that can happen, a member compares one pair at a time, or pays for all first.
 */
final class Comparisons {
  private static final int STEPS_PER_EXCEPTION = 64;
  private static final int MEETINGS_PER_STEP = 8;

  /** A summary of what is inside some values, which must have been weighed already. */
  private static final class Survey {
    private final Set<Class<?>> orders = new HashSet<>();
    private long itemsInSets;
    private boolean hasNestedSets;

    /**
     * For each value, an upper bound on the items that Groovy visits when it compares that value
     * with another.
     */
    private final double[] meetings;

    Survey(@Nullable Object... values) {
      meetings = Stream.of(values).mapToDouble(value -> add(value, false)).toArray();
    }

    private double add(@Nullable Object value, boolean nested) {
      if (value instanceof Comparable) {
        orders.add(orderOf(value));
      }
      int size = value instanceof Set<?> set ? set.size() : 0;
      itemsInSets += size;
      hasNestedSets |= nested && size > 1;
      double inside = 0;
      for (Object part : partsOf(value)) {
        inside += add(part, true);
      }
      return 1 + Math.max(1, size) * inside;
    }

    boolean isSimple() {
      return !isMixed() && !hasNestedSets;
    }

    boolean isMixed() {
      return orders.size() > 1;
    }
  }

  private Comparisons() {}

  private static Class<?> orderOf(Object value) {
    return value instanceof Number ? Number.class : value.getClass();
  }

  private static Collection<?> partsOf(@Nullable Object value) {
    if (value instanceof Map.Entry<?, ?> entry) {
      return Arrays.asList(entry.getValue());
    }
    return value instanceof Map<?, ?> map
        ? map.values()
        : value instanceof Collection<?> items
            ? items
            : value != null && value.getClass().isArray() ? JavaValues.asList(value) : List.of();
  }

  static void defineComparing() {
    define(
        "Collection.count",
        1,
        1,
        (state, self, arguments) ->
            library(
                state,
                self,
                "count",
                arguments[0] instanceof RuleClosure || new Survey(self, arguments[0]).isSimple()
                    ? arguments[0]
                    : test(state, item -> equal(state, item, arguments[0]))));
    define("Collection.minus", 1, 2, Comparisons::minus);
    define(
        "Collection.unique",
        0,
        2,
        (state, self, arguments) -> {
          Comparator<Object> inTurn = (one, other) -> equal(state, one, other) ? 0 : 1;
          return library(
              state,
              self,
              "unique",
              hasNoOrderOfItsOwn(arguments) && new Survey(self).isMixed()
                  ? Stream.concat(Stream.of(arguments), Stream.of(inTurn)).toArray()
                  : arguments);
        });
    for (String name : List.of("sort", "toSorted", "intersect", "disjoint")) {
      define(
          "Collection." + name,
          0,
          3,
          (state, self, arguments) -> {
            if (hasNoOrderOfItsOwn(arguments)) {
              payForSorting(state, self, arguments.length > 0 ? partsOf(arguments[0]) : List.of());
            }
            return library(state, self, name, arguments);
          });
    }
    for (String name : List.of("removeAll", "retainAll", "containsAll")) {
      define(
          "Collection." + name,
          1,
          255,
          (state, self, arguments) -> {
            // Groovy sorts arguments that are not in a collection, which compares them.
            if (arguments.length > 1
                || !(arguments[0] instanceof Collection || arguments[0] instanceof RuleClosure)) {
              payForSorting(
                  state,
                  self,
                  Arrays.asList(arguments[0] instanceof Object[] items ? items : arguments));
            }
            return library(state, self, name, arguments);
          });
    }
  }

  private static boolean hasNoOrderOfItsOwn(@Nullable Object[] arguments) {
    return Stream.of(arguments)
        .noneMatch(argument -> argument instanceof RuleClosure || argument instanceof Comparator);
  }

  private static @Nullable Object minus(
      GroovyRun state, Object self, @Nullable Object[] arguments) {
    Object removed = arguments[0];
    if (arguments.length > 1
        || (self instanceof SortedSet<?> sorted && sorted.comparator() != null)
        || !new Survey(self, removed).isMixed()) {
      return library(state, self, "minus", arguments);
    }
    Collection<?> others = removed instanceof Collection<?> many ? many : Arrays.asList(arguments);
    return library(
        state,
        self,
        "findAll",
        test(state, item -> others.stream().noneMatch(other -> equal(state, item, other))));
  }

  private static RuleClosure test(GroovyRun state, Predicate<@Nullable Object> test) {
    return new RuleClosure(
        state, new Class<?>[] {Object.class}, (current, item) -> test.test(item[0]));
  }

  private static boolean equal(GroovyRun state, @Nullable Object one, @Nullable Object other) {
    // The work has been paid for. Each comparison only checks whether the run has been stopped.
    state.budget().charge(0);
    return Operators.equal(one, other);
  }

  static boolean paidEqual(GroovyRun state, @Nullable Object one, @Nullable Object other) {
    state.budget().charge(1);
    return Operators.equal(one, other);
  }

  private static void payForSorting(GroovyRun state, Object self, Collection<?> others) {
    List<?> items = Stream.concat(partsOf(self).stream(), others.stream()).toList();
    List<Class<?>> orders =
        items.stream()
            .filter(item -> item != null)
            .<Class<?>>map(Comparisons::orderOf)
            .distinct()
            .toList();
    if (orders.size() > 1
        || !items.stream().allMatch(item -> item == null || item instanceof Comparable)) {
      int sorted = others.isEmpty() ? items.size() : others.size();
      pay(
          state,
          (double) items.size() * (Integer.SIZE - Integer.numberOfLeadingZeros(sorted)),
          items);
    }
  }

  /** Pays for {@code ==} on two values, where each item of a set meets each of the other's. */
  static void payForSets(GroovyRun state, Object left, Object right) {
    Survey both = new Survey(left, right);
    if (both.hasNestedSets) {
      // Groovy looks into two sets or lists only if they are of one size.
      state.java().charge(Math.min(both.meetings[0], both.meetings[1]) / MEETINGS_PER_STEP);
    }
    if (both.isMixed() && both.itemsInSets > 0) {
      pay(
          state,
          (double) both.itemsInSets * (double) both.itemsInSets / 8,
          Stream.concat(partsOf(left).stream(), partsOf(right).stream()).toList());
    }
  }

  /**
   * Adds a charge for sets inside the operands. The price {@code pairs} assumes that one comparison
   * is linear, and for nested sets it is not.
   */
  static Action payingForNestedSets(Action member) {
    return (state, self, arguments) -> {
      Survey own = new Survey(new Object[] {self});
      if (own.hasNestedSets) {
        double others =
            state
                .java()
                .extentOf(
                    arguments.length > 0 && JavaValues.isContainer(arguments[0])
                        ? arguments[0]
                        : self);
        state.java().charge(own.meetings[0] * Math.max(1, others) / MEETINGS_PER_STEP);
      }
      return member.apply(state, self, arguments);
    };
  }

  private static void pay(GroovyRun state, double exceptions, List<?> items) {
    long longest =
        items.stream().mapToLong(item -> state.java().weigh(item).characters()).max().orElse(0);
    state
        .java()
        .charge(
            exceptions
                * (STEPS_PER_EXCEPTION + 8.0 * (double) longest / Weigher.CHARACTERS_PER_STEP));
  }
}
