package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;
import static io.routebox.engine.groovy.library.Builtins.library;
import static io.routebox.engine.groovy.library.Builtins.shared;
import static java.util.Objects.requireNonNull;

import groovy.lang.Range;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.internal.cost.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The {@link Builtins} of lists, maps and ranges. */
final class CollectionBuiltins {
  private CollectionBuiltins() {}

  static void defineCollections() {
    // Java has these only from 21 on.
    define("List.getFirst", 0, 0, (state, self, arguments) -> library(state, self, "first"));
    define("List.getLast", 0, 0, (state, self, arguments) -> library(state, self, "last"));
    define(
        "List.push",
        1,
        1,
        (state, self, arguments) -> {
          Object changed = library(state, self, "push", arguments);
          return self instanceof Deque ? null : changed;
        });
    define(
        "Collection.toArray",
        0,
        1,
        (state, self, arguments) -> shared(state, self, "toArray", arguments));
    define(
        "Range.contains",
        1,
        1,
        (state, self, arguments) -> Operators.inRange(state, (Range<?>) self, arguments[0]));
    define(
        "Collection.grep",
        0,
        1,
        (state, self, arguments) ->
            library(
                state,
                self,
                "findAll",
                new RuleClosure(
                    state,
                    new Class<?>[] {Object.class},
                    (current, item) -> {
                      current.budget().charge(1);
                      return arguments.length == 0
                          ? Casts.isTrue(item[0])
                          : Operators.isCase(current, arguments[0], item[0]);
                    })));
    define(
        "Collection.average",
        0,
        1,
        (state, self, arguments) ->
            state.call(
                state.call(self, "sum", arguments),
                "div",
                new Object[] {((Collection<?>) self).size()}));
    define(
        "Collection.sum",
        0,
        2,
        (state, self, arguments) -> {
          RuleClosure mapper =
              arguments.length > 0 && arguments[arguments.length - 1] instanceof RuleClosure closure
                  ? closure
                  : null;
          boolean started = arguments.length > (mapper == null ? 0 : 1);
          Object sum = started ? arguments[0] : null;
          for (Object item : ScriptValues.itemsOf(state, self)) {
            Object value = mapper == null ? item : mapper.invoke(new Object[] {item});
            state.budget().charge(1);
            sum =
                !started
                    ? value
                    : sum instanceof Integer a && value instanceof Integer b
                        ? (Object) (a + b)
                        : state.call(sum, "plus", new Object[] {value});
            started = true;
          }
          return sum;
        });
    define(
        "Collection.collate",
        1,
        3,
        (state, self, arguments) -> {
          if (arguments.length > 1 && arguments[1] instanceof Number step && step.intValue() < 1) {
            throw state.deny("collate with a step below 1");
          }
          state.java().items(state.java().numberOf(arguments[0]));
          return library(state, self, "collate", arguments);
        });
    for (String name : List.of("take", "takeRight")) {
      define(
          "Collection." + name,
          1,
          1,
          (state, self, arguments) ->
              library(
                  state,
                  self,
                  name,
                  arguments[0] instanceof Integer count
                      ? (Object) Math.min(count, ((Collection<?>) self).size())
                      : arguments[0]));
    }
    // Groovy fetches each item by its index, which walks a LinkedList every time.
    define(
        "Collection.collate",
        1,
        3,
        (state, self, arguments) ->
            library(
                state,
                self instanceof RandomAccess || self instanceof Range
                    ? self
                    : new ArrayList<>((Collection<?>) self),
                "collate",
                arguments));
    define(
        "Map.withDefault",
        1,
        1,
        (state, self, arguments) -> {
          // Each look-up would ask every map below it twice.
          if (self instanceof groovy.lang.MapWithDefault) {
            throw state.deny("withDefault on a map that has a default");
          }
          Object view = requireNonNull(library(state, self, "withDefault", arguments));
          state.java().wraps(view, self);
          return view;
        });
  }

  private static int position(GroovyRun state, @Nullable Object index) {
    if (index instanceof Number number) {
      return number.intValue();
    }
    throw state.deny(ScriptValues.describe(index) + " as a position here");
  }

  /** A list has null beyond its end, where an array throws. */
  static void requirePositions(GroovyRun state, Object array, @Nullable Object[] arguments) {
    int length = java.lang.reflect.Array.getLength(array);
    for (Object index :
        arguments.length == 1
                && arguments[0] instanceof Collection<?> many
                && !(many instanceof Range)
            ? ScriptValues.itemsOf(state, many)
            : Arrays.asList(arguments)) {
      if (index instanceof Number number && number.intValue() >= length) {
        throw new ArrayIndexOutOfBoundsException(
            "Index " + number.intValue() + " out of bounds for length " + length);
      }
    }
  }

  /**
   * Given a string, the library's {@code getAt} and {@code putAt} reach any property by reflection.
   */
  static void defineIndexing() {
    define(
        "Object.getAt",
        1,
        1,
        (state, self, arguments) ->
            self instanceof Calendar && arguments[0] instanceof Integer
                ? state.call(self, "get", arguments)
                : state.property(self, ScriptValues.text(state, arguments[0])));
    define("Map.getAt", 1, 1, (state, self, arguments) -> ((Map<?, ?>) self).get(arguments[0]));
    define(
        "Map.putAt",
        2,
        2,
        (state, self, arguments) -> {
          library(state, self, "put", arguments[0], arguments[1]);
          return arguments[0] instanceof String ? null : arguments[1];
        });
    define(
        "Collection.getAt String.getAt Matcher.getAt",
        1,
        255,
        (state, self, arguments) -> {
          if (self instanceof String text
              && arguments.length == 1
              && arguments[0] instanceof Integer index) {
            return org.codehaus.groovy.runtime.StringGroovyMethods.getAt(text, index.intValue());
          }
          Object key =
              arguments.length == 1 ? arguments[0] : new ArrayList<>(Arrays.asList(arguments));
          if (key instanceof Integer index
              && index >= 0
              && self instanceof List<?> list
              && self instanceof RandomAccess) {
            return self instanceof ArgumentView || index < list.size() ? list.get(index) : null;
          }
          if (key instanceof String name) {
            return state.property(self, name);
          }
          if (!(key instanceof Number && self instanceof String)) {
            state.java().scan(self);
          }
          if (key instanceof Number index) {
            return library(state, self, "getAt", index.intValue());
          }
          if (key instanceof Range && !(self instanceof Matcher)) {
            return library(state, self, "getAt", key);
          }
          List<Integer> indexes =
              ScriptValues.itemsOf(state, requireNonNull(key)).stream()
                  .map(index -> position(state, index))
                  .toList();
          Cost.pairs(state.java(), self instanceof RandomAccess ? 1 : self, indexes);
          return library(state, self, "getAt", indexes);
        });
    define(
        "List.putAt",
        2,
        2,
        (state, self, arguments) -> {
          int index = position(state, arguments[0]);
          state.budget().check(Limit.COLLECTION_SIZE, index + 1L);
          state
              .java()
              .items(self instanceof RandomAccess ? index - ((List<?>) self).size() : index);
          return library(state, self, "putAt", index, arguments[1]);
        });
  }
}
