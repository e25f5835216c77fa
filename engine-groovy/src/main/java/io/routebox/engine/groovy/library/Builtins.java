package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import groovy.lang.Range;
import io.routebox.engine.internal.library.JavaLibrary;
import io.routebox.engine.internal.library.JavaValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * The entries that the sandbox implements itself, because Groovy's version dispatches by name,
 * reads the host, or can make a result of any size in one go.
 */
public final class Builtins {
  interface Member {
    @Nullable Object apply(GroovyRun state, Object self, @Nullable Object[] arguments);
  }

  private static final Map<String, Action> TABLE = new HashMap<>();

  static {
    defineCommon();
    TextBuiltins.defineText();
    CollectionBuiltins.defineCollections();
    CollectionBuiltins.defineIndexing();
    Comparisons.defineComparing();
  }

  private Builtins() {}

  public static @Nullable Action find(String entry) {
    return TABLE.get(entry);
  }

  /**
   * Defines entries for some numbers of arguments. Any other number is denied, and never ignored.
   */
  static void define(String entries, int fewest, int most, Member member) {
    for (String entry : entries.split(" ", -1)) {
      TABLE.put(
          entry,
          (state, self, arguments) -> {
            if (arguments.length < fewest || arguments.length > most) {
              throw state.deny(entry + " with these arguments");
            }
            return member.apply(state, requireNonNullElse(self, Builtins.class), arguments);
          });
    }
  }

  /** Calls Groovy's own method. */
  static @Nullable Object library(
      GroovyRun state, Object self, String name, @Nullable Object... arguments) {
    return state.members().library(self, name, arguments).apply(state, self, arguments);
  }

  /** Calls the method of the Java library that all languages share. */
  static @Nullable Object shared(
      GroovyRun state, Object self, String name, @Nullable Object... arguments) {
    return JavaLibrary.invoke(state, state.library().find(state, self, name), self, arguments);
  }

  private static Object literal(GroovyRun state, List<?> typeAndDigits) {
    BigDecimal number =
        new BigDecimal(ScriptValues.numeral(state, ScriptValues.text(state, typeAndDigits.get(1))));
    JavaValues.admit(state, number);
    return switch (ScriptValues.text(state, typeAndDigits.get(0))) {
      case "Long" -> (Object) number.longValue();
      case "Float" -> (Object) number.floatValue();
      case "BigInteger" -> number.toBigInteger();
      default -> number;
    };
  }

  public static Action lowered(String name) {
    if (name.equals(Language.NUMBER)) {
      return (state, parts, none) -> literal(state, (List<?>) requireNonNull(parts));
    }
    return (state, parts, none) -> {
      List<@Nullable Object> values = ScriptValues.itemsOf(state, requireNonNull(parts));
      // A GString shows a range by its items.
      values.replaceAll(part -> part instanceof Range ? ScriptValues.itemsOf(state, part) : part);
      String text = TextBuiltins.join(state, values, "");
      if (name.equals(Language.ASSERTION_FAILED)) {
        throw new AssertionError(text.equals("null") ? "an assertion failed" : text);
      }
      return text;
    };
  }

  /**
   * Resolves a call on null. {@code ofAllObjects} is whether plain Groovy has the method on every
   * object, in which case it is denied and is no NullPointerException.
   */
  static Action onNull(GroovyRun run, String name, boolean ofAllObjects) {
    if (!name.matches(
        "toString|equals|is|iterator|plus|each|collect|findAll|find|any|every|with|tap")) {
      throw ofAllObjects && !name.matches("getAt|putAt|hashCode")
          ? run.deny(name + " on null")
          : new NullPointerException("Cannot invoke method " + name + "() on null object");
    }
    return (state, self, arguments) ->
        switch (arguments.length > (name.equals("toString") ? 0 : 1)
                || (arguments.length == 0 && name.matches("equals|is|plus|with|tap"))
            ? ""
            : name) {
          case "" -> throw state.deny(name + " on null with these arguments");
          case "toString" -> "null";
          case "equals", "is" -> arguments[0] == null;
          case "each", "find" -> null;
          case "with" -> closure(arguments[0]).invoke(new Object[1]);
          case "tap" -> {
            closure(arguments[0]).invoke(new Object[1]);
            yield null;
          }
          case "plus" ->
              arguments[0] instanceof String text
                  ? JavaValues.admit(state, "null" + text)
                  : Casts.number(null);
          default -> state.call(new ArrayList<>(), name, arguments);
        };
  }

  static RuleClosure closure(@Nullable Object value) {
    if (value instanceof RuleClosure closure) {
      return closure;
    }
    throw new IllegalArgumentException("expected a closure, not " + ScriptValues.describe(value));
  }

  private static void defineCommon() {
    define(
        "Script.print Script.println",
        0,
        1,
        (state, self, arguments) -> {
          state.run().print(arguments.length == 0 ? "" : ScriptValues.text(state, arguments[0]));
          return null;
        });
    define(
        "Script.printf",
        1,
        255,
        (state, self, arguments) -> {
          state.run().print(TextBuiltins.format(state, arguments).stripTrailing());
          return null;
        });
    define("List.shuffle List.shuffled", 0, 1, Builtins::shuffle);
    define(
        "List.shuffled",
        0,
        1,
        (state, self, arguments) -> {
          List<?> copy = new ArrayList<>((List<?>) self);
          shuffle(state, copy, arguments);
          return copy;
        });
    define("Range.getFrom", 0, 0, (state, self, arguments) -> ((Range<?>) self).getFrom());
    define("Range.getTo", 0, 0, (state, self, arguments) -> ((Range<?>) self).getTo());
    define(
        "Throwable.getMessage",
        0,
        0,
        (state, self, arguments) ->
            ((Throwable) self).getClass().getName().startsWith("java.")
                ? ((Throwable) self).getMessage()
                : ScriptValues.messageOf((Throwable) self));
    define(
        "Throwable.toString",
        0,
        0,
        (state, self, arguments) ->
            self.getClass().getName().startsWith("java.")
                ? self.toString()
                : self.getClass().getName() + ": " + ScriptValues.messageOf((Throwable) self));
    define("Object.is", 1, 1, (state, self, arguments) -> self == arguments[0]);
    define(
        "Object.equals",
        1,
        1,
        (state, self, arguments) -> {
          Object other = arguments[0];
          if (other == null || !JavaValues.isContainer(self) || !JavaValues.isContainer(other)) {
            return self.equals(other);
          }
          Comparisons.payForSets(state, self, other);
          return library(
              state, self, "equals", other.getClass().isArray() ? JavaValues.asList(other) : other);
        });
    define(
        "Object.with",
        1,
        1,
        (state, self, arguments) -> closure(arguments[0]).about(self).invoke(new Object[] {self}));
    define(
        "Object.tap",
        1,
        1,
        (state, self, arguments) -> {
          closure(arguments[0]).about(self).invoke(new Object[] {self});
          return self;
        });
  }

  private static @Nullable Object shuffle(
      GroovyRun state, Object list, @Nullable Object[] arguments) {
    if (arguments.length > 0 && !(arguments[0] instanceof Random)) {
      throw new IllegalArgumentException("shuffle takes a Random");
    }
    Collections.shuffle(
        (List<?>) list, arguments.length > 0 ? (Random) arguments[0] : state.run().random());
    return null;
  }
}
