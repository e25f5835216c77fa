package io.routebox.engine.groovy.library;

import static io.routebox.engine.groovy.library.Builtins.define;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@link Builtins} behind {@code new}. */
@SuppressWarnings({"JdkObsolete", "UnnecessaryStringBuilder"}) // Scripts ask for these types.
final class Constructors {
  private Constructors() {}

  static void defineConstructors() {
    collection("ArrayList", ArrayList::new);
    collection("LinkedList", LinkedList::new);
    // Insertion order in place of hash order, which for some values differs from run to run.
    collection("HashSet", LinkedHashSet::new);
    collection("LinkedHashSet", LinkedHashSet::new);
    collection(
        "TreeSet", () -> new TreeSet<>(CollectionBuiltins.naturalOrder(GroovyRun.current())));
    map("HashMap", LinkedHashMap::new);
    map("LinkedHashMap", LinkedHashMap::new);
    map("TreeMap", () -> new TreeMap<>(CollectionBuiltins.naturalOrder(GroovyRun.current())));
    define(
        "java.lang.StringBuilder.new",
        (state, self, arguments) ->
            new StringBuilder(contents(state, arguments) instanceof String text ? text : ""));
    for (String type :
        List.of(
            "Exception", "RuntimeException", "IllegalArgumentException", "IllegalStateException")) {
      define(
          "java.lang." + type + ".new",
          (state, self, arguments) ->
              state
                  .members()
                  .metaClass((Class<?>) self)
                  .invokeConstructor(
                      new Object[] {
                        arguments.length == 0 ? "" : ScriptValues.text(state, arguments[0])
                      }));
    }
  }

  /** A constructor's argument, unless it is a capacity, which is checked and not used. */
  private static @Nullable Object contents(GroovyRun state, @Nullable Object[] arguments) {
    Object first = arguments.length == 0 ? null : arguments[0];
    if (first instanceof RuleClosure || first instanceof Comparator) {
      throw state.deny("a collection with a comparator of its own");
    }
    if (!(first instanceof Number capacity)) {
      return first;
    }
    state.weigher().items(capacity.longValue());
    return null;
  }

  private static void collection(String name, Supplier<Collection<@Nullable Object>> empty) {
    define(
        "java.util." + name + ".new",
        (state, self, arguments) -> {
          Collection<@Nullable Object> made = empty.get();
          Object items = contents(state, arguments);
          if (items != null) {
            made.addAll(ScriptValues.itemsOf(state, items));
          }
          return made;
        });
  }

  private static void map(String name, Supplier<Map<@Nullable Object, @Nullable Object>> empty) {
    define(
        "java.util." + name + ".new",
        (state, self, arguments) -> {
          Map<@Nullable Object, @Nullable Object> made = empty.get();
          if (contents(state, arguments) instanceof Map<?, ?> entries) {
            made.putAll(entries);
          }
          return made;
        });
  }
}
