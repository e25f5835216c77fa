package io.routebox.engine.groovy.library;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.routebox.engine.Provider;
import io.routebox.engine.ServiceUrl;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.codehaus.groovy.runtime.DefaultGroovyMethods;
import org.jspecify.annotations.Nullable;

/**
 * The entries that the sandbox implements itself, because the library's version dispatches by name,
 * reads the host, or can make a result of any size in one go.
 */
public final class Builtins {

  interface Member {
    @Nullable Object apply(GroovyRun state, Object self, @Nullable Object[] arguments);
  }

  private static final Map<String, Action> TABLE = new HashMap<>();

  static {
    defineHost();
    TextBuiltins.defineText();
    CollectionBuiltins.defineCollections();
    CollectionBuiltins.defineIndexing();
    Constructors.defineConstructors();
  }

  private Builtins() {}

  public static @Nullable Action find(String entry) {
    return TABLE.get(entry);
  }

  static void define(String entries, Member member) {
    for (String entry : entries.split(" ", -1)) {
      TABLE.put(
          entry,
          (state, self, arguments) ->
              member.apply(state, requireNonNullElse(self, Builtins.class), arguments));
    }
  }

  static @Nullable Object library(
      GroovyRun state, Object self, String name, @Nullable Object... arguments) {
    return state.members().library(self, name, arguments).apply(state, self, arguments);
  }

  private static Object literal(GroovyRun state, List<?> typeAndDigits) {
    BigDecimal number =
        new BigDecimal(ScriptValues.numeral(state, ScriptValues.text(state, typeAndDigits.get(1))));
    ScriptValues.admit(state, number);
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
      String text =
          TextBuiltins.join(state, ScriptValues.itemsOf(state, requireNonNull(parts)), "");
      if (name.equals(Language.ASSERTION_FAILED)) {
        throw new AssertionError(text.equals("null") ? "an assertion failed" : text);
      }
      return text;
    };
  }

  /** The few methods that Groovy's null answers. */
  static Action onNull(String name) {
    return (state, self, arguments) ->
        switch (name) {
          case "toString" -> "null";
          case "equals", "is" -> arguments[0] == null;
          case "each", "find" -> null;
          case "plus" ->
              arguments[0] instanceof String text
                  ? ScriptValues.admit(state, "null" + text)
                  : Casts.number(null);
          default -> state.call(new ArrayList<>(), name, arguments);
        };
  }

  private static void defineHost() {
    define(
        "Script.print Script.println",
        (state, self, arguments) -> {
          state.run().print(arguments.length == 0 ? "" : ScriptValues.text(state, arguments[0]));
          return null;
        });
    define("java.lang.System.currentTimeMillis", (state, self, arguments) -> state.run().clock());
    define("java.lang.Math.random", (state, self, arguments) -> state.run().random().nextDouble());
    define(
        "java.util.concurrent.ThreadLocalRandom.current",
        (state, self, arguments) -> state.run().random());
    define(
        "java.util.Random.new",
        (state, self, arguments) ->
            arguments.length == 0
                ? state.run().random()
                : new Random(Casts.number(arguments[0]).longValue()));
    define(
        "java.util.Collections.shuffle List.shuffle",
        (state, self, arguments) -> {
          List<?> list = self instanceof List<?> own ? own : (List<?>) requireNonNull(arguments[0]);
          Collections.shuffle(list, state.run().random());
          return list;
        });
    define(
        "List.shuffled",
        (state, self, arguments) ->
            DefaultGroovyMethods.shuffled((List<?>) self, state.run().random()));
    define(
        "Throwable.getMessage",
        (state, self, arguments) -> ScriptValues.messageOf((Throwable) self));
    define(
        "Throwable.toString",
        (state, self, arguments) ->
            self.getClass().getName() + ": " + ScriptValues.messageOf((Throwable) self));
    define("Object.is", (state, self, arguments) -> self == arguments[0]);
    define("Object.equals", (state, self, arguments) -> self.equals(arguments[0]));
    define(
        "Object.hashCode",
        (state, self, arguments) -> {
          // An identity hash differs from run to run, which a cached decision could not follow.
          if (!ScriptValues.isScalar(self)
              && !(self instanceof Provider)
              && !(self instanceof ServiceUrl)
              && !(self instanceof List || self instanceof Character)) {
            throw state.deny("hashCode of " + ScriptValues.describe(self));
          }
          return self.hashCode();
        });
  }
}
