package io.routebox.engine.groovy;

import static io.routebox.engine.groovy.Builtins.define;
import static io.routebox.engine.groovy.Builtins.library;
import static java.util.Objects.requireNonNull;

import groovy.lang.Range;
import io.routebox.engine.ArgumentView;
import io.routebox.engine.Limit;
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
    define("List.getFirst", (session, self, arguments) -> library(session, self, "first"));
    define("List.getLast", (session, self, arguments) -> library(session, self, "last"));
    define(
        "Range.contains",
        (session, self, arguments) -> Operators.inRange(session, (Range<?>) self, arguments[0]));
    define(
        "Collection.grep",
        (session, self, arguments) ->
            new ArrayList<>(
                Values.itemsOf(session, self).stream()
                    .filter(
                        item ->
                            arguments.length == 0
                                ? Casts.isTrue(item)
                                : Operators.isCase(session, arguments[0], item))
                    .toList()));
    define(
        "Collection.sum",
        (session, self, arguments) -> {
          RuleClosure mapper =
              arguments.length > 0 && arguments[arguments.length - 1] instanceof RuleClosure closure
                  ? closure
                  : null;
          boolean started = arguments.length > (mapper == null ? 0 : 1);
          Object sum = started ? arguments[0] : null;
          for (Object item : Values.itemsOf(session, self)) {
            Object value = mapper == null ? item : mapper.invoke(new Object[] {item});
            session.budget().charge(1);
            sum =
                !started
                    ? value
                    : sum instanceof Integer a && value instanceof Integer b
                        ? (Object) (a + b)
                        : Gate.call(session, sum, "plus", new Object[] {value});
            started = true;
          }
          return sum;
        });
    define(
        "Collection.collate",
        (session, self, arguments) ->
            DefaultGroovyMethods.collate(
                (Collection<?>) self,
                Math.max(
                    1,
                    Math.min(
                        Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size()))));

    for (String name : List.of("take", "takeRight")) {
      define(
          "Collection." + name,
          (session, self, arguments) ->
              library(
                  session,
                  self,
                  name,
                  Math.min(Casts.number(arguments[0]).intValue(), ((Collection<?>) self).size())));
    }
    define(
        "Collection.toArray",
        (session, self, arguments) ->
            Casts.cast(
                session,
                self,
                arguments.length == 1 && arguments[0] instanceof Object[] model
                    ? model.getClass()
                    : Object[].class,
                false));
    define(
        "Map.withDefault",
        (session, self, arguments) ->
            library(session, new LinkedHashMap<>((Map<?, ?>) self), "withDefault", arguments[0]));
    define(
        "java.util.Collections.unmodifiableList",
        (session, self, arguments) ->
            Collections.unmodifiableList(Values.itemsOf(session, requireNonNull(arguments[0]))));
    define(
        "java.util.Comparator.naturalOrder", (session, self, arguments) -> naturalOrder(session));
    define(
        "java.util.Comparator.reverseOrder",
        (session, self, arguments) -> naturalOrder(session).reversed());
  }

  /** Each comparison is a step, so that no chain of comparators runs for free. */
  static Comparator<Object> naturalOrder(Session session) {
    return (left, right) -> {
      session.budget().charge(1);
      return Operators.compare(left, right);
    };
  }

  /**
   * Given a string, the library's {@code getAt} and {@code putAt} reach any property by reflection.
   */
  static void defineIndexing() {
    define(
        "Object.getAt",
        (session, self, arguments) ->
            Gate.property(session, self, Values.text(session, arguments[0])));
    define("Map.getAt", (session, self, arguments) -> ((Map<?, ?>) self).get(arguments[0]));
    define(
        "Map.putAt",
        (session, self, arguments) -> library(session, self, "put", arguments[0], arguments[1]));
    define(
        "Collection.getAt String.getAt Matcher.getAt",
        (session, self, arguments) -> {
          Object key =
              arguments.length == 1 ? arguments[0] : new ArrayList<>(Arrays.asList(arguments));
          if (key instanceof Integer index
              && index >= 0
              && self instanceof List<?> list
              && self instanceof RandomAccess) {
            return self instanceof ArgumentView || index < list.size() ? list.get(index) : null;
          }
          if (key instanceof String name) {
            return Gate.property(session, self, name);
          }
          if (!(key instanceof Number && self instanceof String)) {
            session.scales().walk(self);
          }
          if (key instanceof Number index) {
            return library(session, self, "getAt", index.intValue());
          }
          if (key instanceof Range && !(self instanceof Matcher)) {
            return library(session, self, "getAt", key);
          }
          List<Integer> indexes =
              Values.itemsOf(session, requireNonNull(key)).stream()
                  .map(index -> Casts.number(index).intValue())
                  .toList();
          session.scales().pairs(self instanceof RandomAccess ? 1 : self, indexes);
          return library(session, self, "getAt", indexes);
        });
    define(
        "List.putAt",
        (session, self, arguments) -> {
          int index = Casts.number(arguments[0] instanceof Number ? arguments[0] : null).intValue();
          session.budget().check(Limit.COLLECTION_SIZE, index + 1L);
          session
              .scales()
              .items(self instanceof RandomAccess ? index - ((List<?>) self).size() : index);
          return library(session, self, "putAt", index, arguments[1]);
        });
  }
}
