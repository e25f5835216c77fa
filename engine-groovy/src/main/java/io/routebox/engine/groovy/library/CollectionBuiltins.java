package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;
import static io.routebox.engine.groovy.library.Builtins.library;
import static java.util.Objects.requireNonNull;

import groovy.lang.Range;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
import io.routebox.engine.internal.cost.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.regex.Matcher;
import org.codehaus.groovy.runtime.DefaultGroovyMethods;

/** The {@link Builtins} of lists, maps and ranges. */
final class CollectionBuiltins {
  private CollectionBuiltins() {}

  static void defineCollections() {
    // Java has these only from 21 on.
    define("List.getFirst", (state, self, arguments) -> library(state, self, "first"));
    define("List.getLast", (state, self, arguments) -> library(state, self, "last"));
    define(
        "Range.contains",
        (state, self, arguments) -> Operators.inRange(state, (Range<?>) self, arguments[0]));
    define(
        "Collection.grep",
        (state, self, arguments) ->
            new ArrayList<>(
                ScriptValues.itemsOf(state, self).stream()
                    .filter(
                        item ->
                            arguments.length == 0
                                ? Casts.isTrue(item)
                                : Operators.isCase(state, arguments[0], item))
                    .toList()));
    define(
        "Collection.sum",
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
        (state, self, arguments) ->
            DefaultGroovyMethods.collate(
                (Collection<?>) self,
                Math.max(
                    1,
                    Math.min(
                        Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size()))));

    for (String name : List.of("take", "takeRight")) {
      define(
          "Collection." + name,
          (state, self, arguments) ->
              library(
                  state,
                  self,
                  name,
                  Math.min(Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size())));
    }
    define(
        "Collection.toArray",
        (state, self, arguments) ->
            Casts.cast(
                state,
                self,
                arguments.length == 1 && arguments[0] instanceof Object[] model
                    ? model.getClass()
                    : Object[].class,
                false));
    define(
        "Map.withDefault",
        (state, self, arguments) ->
            library(state, new LinkedHashMap<>((Map<?, ?>) self), "withDefault", arguments[0]));
    define(
        "java.util.Collections.unmodifiableList",
        (state, self, arguments) ->
            Collections.unmodifiableList(
                ScriptValues.itemsOf(state, requireNonNull(arguments[0]))));
    define("java.util.Comparator.naturalOrder", (state, self, arguments) -> naturalOrder(state));
    define(
        "java.util.Comparator.reverseOrder",
        (state, self, arguments) -> naturalOrder(state).reversed());
  }

  /** Each comparison is a step, so that no chain of comparators runs for free. */
  static Comparator<Object> naturalOrder(GroovyRun state) {
    return (left, right) -> {
      state.budget().charge(1);
      return Operators.compare(left, right);
    };
  }

  /**
   * Given a string, the library's {@code getAt} and {@code putAt} reach any property by reflection.
   */
  static void defineIndexing() {
    define(
        "Object.getAt",
        (state, self, arguments) -> state.property(self, ScriptValues.text(state, arguments[0])));
    define("Map.getAt", (state, self, arguments) -> ((Map<?, ?>) self).get(arguments[0]));
    define(
        "Map.putAt",
        (state, self, arguments) -> library(state, self, "put", arguments[0], arguments[1]));
    define(
        "Collection.getAt String.getAt Matcher.getAt",
        (state, self, arguments) -> {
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
            state.weigher().scan(self);
          }
          if (key instanceof Number index) {
            return library(state, self, "getAt", index.intValue());
          }
          if (key instanceof Range && !(self instanceof Matcher)) {
            return library(state, self, "getAt", key);
          }
          List<Integer> indexes =
              ScriptValues.itemsOf(state, requireNonNull(key)).stream()
                  .map(index -> Casts.number(index).intValue())
                  .toList();
          Cost.pairs(state.weigher(), self instanceof RandomAccess ? 1 : self, indexes);
          return library(state, self, "getAt", indexes);
        });
    define(
        "List.putAt",
        (state, self, arguments) -> {
          int index = Casts.number(arguments[0] instanceof Number ? arguments[0] : null).intValue();
          state.budget().check(Limit.COLLECTION_SIZE, index + 1L);
          state
              .weigher()
              .items(self instanceof RandomAccess ? index - ((List<?>) self).size() : index);
          return library(state, self, "putAt", index, arguments[1]);
        });
  }
}
